#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "logic/bounds/sum_circuit.hpp"

namespace satkit {
namespace {

// Signals of the weights 1, 2, 4 and so on, to be added up.
class Columns {
 public:
  using Signal = SumCircuit::Signal;

  void add(Signal signal, std::uint64_t weight, std::size_t shift = 0) {
    for (; weight != 0; weight &= weight - 1) {
      const std::size_t place = shift + static_cast<std::size_t>(std::countr_zero(weight));
      if (place >= columns_.size()) columns_.resize(place + 1);
      columns_[place].push_back(signal);
    }
  }

  // The binary digits, the lowest first. A column is a queue, so that its adders form a tree.
  std::vector<Signal> add_up(SumCircuit& circuit) && {
    using enum SumCircuit::Kind;
    std::vector<Signal> digits;
    for (std::size_t place = 0; place < columns_.size(); ++place) {
      std::vector<Signal> queue = std::move(columns_[place]);
      for (std::size_t next = 0; next + 1 < queue.size();) {
        const Signal first = queue[next++];
        const Signal second = queue[next++];
        const bool is_full = next < queue.size();
        const Signal third = is_full ? queue[next++] : SumCircuit::never;
        queue.push_back(circuit.add({third, first, second, parity}));
        add(circuit.add({third, first, second, is_full ? majority : step}), 2, place);
      }
      digits.push_back(queue.empty() ? SumCircuit::never : queue.back());
    }
    return digits;
  }

 private:
  std::vector<std::vector<Signal>> columns_;
};

// The demand is at most the total, so it has no more digits than the sum.
SumCircuit::Signal compare_digits(SumCircuit& circuit, std::span<const SumCircuit::Signal> digits,
                                  std::uint64_t demand) {
  SumCircuit::Signal lower_suffice = SumCircuit::always;
  for (const SumCircuit::Signal digit : digits) {
    lower_suffice = demand % 2 != 0 ? circuit.add({SumCircuit::never, lower_suffice, digit})
                                    : circuit.add({lower_suffice, SumCircuit::always, digit});
    demand /= 2;
  }
  return lower_suffice;
}

}  // namespace

SumCircuit adder_network(const LinearBound& bound) {
  SumCircuit circuit(bound.terms.size());
  Columns columns;
  for (std::size_t next = 0; next < bound.terms.size();) {
    // Terms of one weight are counted first, or each would need an adder for each of its digits.
    const std::uint64_t weight = bound.terms[next].weight;
    Columns run;
    for (; next < bound.terms.size() && bound.terms[next].weight == weight; ++next) {
      run.add(SumCircuit::input(next), 1);
    }
    std::size_t shift = 0;
    for (const auto digit : std::move(run).add_up(circuit)) columns.add(digit, weight, shift++);
  }
  const std::vector<SumCircuit::Signal> digits = std::move(columns).add_up(circuit);
  const SumCircuit::Signal has_enough = compare_digits(circuit, digits, bound.least);
  circuit.set_outputs(has_enough, bound.most < bound.total()
                                      ? compare_digits(circuit, digits, bound.most + 1)
                                      : SumCircuit::never);
  return circuit;
}

}  // namespace satkit
