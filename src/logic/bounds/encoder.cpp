#include "logic/bounds/encoder.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include "core/numbers/subsets.hpp"

namespace satkit {
namespace {

constexpr Literal truth = ClauseWriter::truth;
constexpr Literal undefined{Variable(max_variables + 1)};

std::vector<Literal> negations(std::vector<Literal> literals) {
  for (Literal& literal : literals) literal = ~literal;
  return literals;
}

std::vector<Literal> conditions_of(SumOutputs outputs) {
  std::vector<Literal> conditions{outputs.has_enough, ~outputs.has_too_many};
  std::erase(conditions, truth);
  return conditions;
}

LinearBound bound_on_count(std::span<const Literal> items, CountRange range) {
  LinearBound bound{{}, range.least, range.most};
  bound.terms.reserve(items.size());
  for (const Literal item : items) bound.terms.push_back({item});
  return normalised(std::move(bound));
}

// Those that can fail, each as a bound from 0.
std::vector<LinearBound> sides_of(LinearBound bound) {
  std::vector<LinearBound> sides;
  for (int side = 0; side < 2; ++side) {
    if (bound.most < bound.total()) sides.push_back({bound.terms, 0, bound.most});
    bound.negate_terms();
  }
  return sides;
}

// A gate whose value the required outputs force needs no helper.
void settle_outputs(const SumCircuit& circuit, std::vector<Literal>& values) {
  const auto settle = [&](SumCircuit::Signal signal, Literal value) {
    if (values[signal] == undefined) values[signal] = value;
  };
  settle(circuit.has_enough(), truth);
  settle(circuit.has_too_many(), ~truth);
  for (std::size_t index = circuit.gates().size(); index-- > 0;) {
    const SumCircuit::Gate& gate = circuit.gates()[index];
    if (gate.kind != SumCircuit::Kind::step) continue;
    const Literal value = values[circuit.first_gate() + index];
    if (value == truth) settle(gate.nearly, truth);
    if (value == ~truth) settle(gate.already, ~truth);
  }
}

// That is, hardly more than a sum would have clauses. For pairs it holds up to ten items.
bool has_few_subsets(std::size_t count, std::size_t size) {
  if (size == count || size == 1) return true;

  std::size_t subsets = 1;
  for (std::size_t taken = 0; taken < std::min(size, count - size); ++taken) {
    subsets = subsets * (count - taken) / (taken + 1);
    if (2 * subsets > 9 * count) return false;
  }
  return true;
}

}  // namespace

void BoundEncoder::require(std::vector<Literal> items, CountRange range) {
  if (caps_ != nullptr) return require(bound_on_count(items, range));
  const std::size_t size = items.size();
  if (encoding_ == BoundEncoding::by_size) {
    // Each side that has a plainer encoding than a sum leaves the range.
    if (cap_plainly(negations(items), size - range.least)) range.least = 0;
    if (cap_plainly(items, range.most)) range.most = size;
  }
  require(write_count(std::move(items), range, Outputs::required));
}

void BoundEncoder::require(LinearBound bound) {
  for (const Literal forced : extract_forced(bound)) writer_.add(forced);
  if (bound.is_empty()) return writer_.add();
  if (takes_as_caps(bound)) {
    for (LinearBound& side : sides_of(std::move(bound))) {
      keep_cap(side.is_cardinality() ? std::move(side) : normalised(std::move(side)));
    }
  } else if (takes_as_count(bound)) {
    require(bound.literals(), bound.counts());
  } else {
    require(write_sum(std::move(bound), Outputs::required));
  }
}

std::vector<Literal> BoundEncoder::define(std::vector<Literal> items, CountRange range) {
  if (caps_ != nullptr) return define(bound_on_count(items, range));
  return conditions_of(write_count(std::move(items), range, Outputs::open));
}

std::vector<Literal> BoundEncoder::define(LinearBound bound) {
  if (takes_as_caps(bound)) {
    if (bound.is_empty()) {  // As a count of repeated items may turn out.
      const Literal never = add_helper();
      writer_.add(~never);
      return {never};
    }
    std::vector<Literal> conditions;
    for (LinearBound& side : sides_of(std::move(bound)))
      conditions.push_back(define_by_caps(std::move(side)));
    return conditions;
  }
  if (takes_as_count(bound)) return define(bound.literals(), bound.counts());
  return conditions_of(write_sum(std::move(bound), Outputs::open));
}

void BoundEncoder::require(SumOutputs outputs) {
  writer_.add(outputs.has_enough);
  writer_.add(~outputs.has_too_many);
}

// A condition may double the weight.
bool BoundEncoder::takes_as_caps(const LinearBound& bound) const {
  return caps_ != nullptr && bound.total() < std::uint64_t{1} << 62;
}

// It is normalised, and its range starts at 0.
void BoundEncoder::keep_cap(LinearBound cap) {
  constexpr std::size_t most_paired = 5;
  const std::size_t size = cap.terms.size();
  if (cap.is_cardinality() &&
      (cap.most == 0 || cap.most + 1 == size || (cap.most == 1 && size <= most_paired))) {
    cap_plainly(cap.literals(), cap.most);
  } else {
    caps_->push_back({std::move(cap.terms), cap.most});
  }
}

// The helper, when it is true, takes up all the room that the terms could need beyond the cap. Its
// negation does the same for the opposite cap.
Literal BoundEncoder::define_by_caps(LinearBound cap) {
  const Literal holds = add_helper();
  const std::uint64_t total = cap.total();
  LinearBound opposite{cap.terms, cap.most + 1, total};
  opposite.negate_terms();
  for (auto [side, condition] : {std::pair(&cap, holds), std::pair(&opposite, ~holds)}) {
    side->terms.push_back({condition, total - std::exchange(side->most, total)});
    keep_cap(normalised(std::move(*side)));
  }
  return holds;
}

bool BoundEncoder::takes_as_count(const LinearBound& bound) const {
  return bound.terms.empty() || (bound.is_cardinality() && encoding_ < BoundEncoding::diagram);
}

SumOutputs BoundEncoder::write_count(std::vector<Literal> items, CountRange range,
                                     Outputs outputs) {
  if (range.least == 0 && range.most == items.size()) return {};
  if (is_cheaper_negated(items.size(), range.least, range.most)) {
    items = negations(std::move(items));
    range = range.of_negations(items.size());
  }
  return write_circuit(circuit_for_count(items.size(), range, encoding_), items, outputs);
}

SumOutputs BoundEncoder::write_sum(LinearBound bound, Outputs outputs) {
  if (is_cheaper_negated(bound.total(), bound.least, bound.most)) bound.negate_terms();
  const std::variant<SumCircuit, Totalizer> plan = plan_for_sum(bound, encoding_);
  if (const auto* const tree = std::get_if<Totalizer>(&plan)) return tree->write(bound, writer_);
  return write_circuit(std::get<SumCircuit>(plan), bound.literals(), outputs);
}

[[gnu::flatten]] SumOutputs BoundEncoder::write_circuit(const SumCircuit& circuit,
                                                        std::span<const Literal> inputs,
                                                        Outputs outputs) {
  std::vector<Literal> values(circuit.first_gate() + circuit.gates().size(), undefined);
  values[SumCircuit::never] = ~truth;
  values[SumCircuit::always] = truth;
  std::ranges::copy(inputs, values.begin() + SumCircuit::input(0));
  if (outputs == Outputs::required) settle_outputs(circuit, values);
  SumCircuit::Signal signal = circuit.first_gate();
  for (const SumCircuit::Gate& gate : circuit.gates()) {
    Literal& output = values[signal++];
    if (output == undefined) output = writer_.add_helper();
    write_gate(gate.kind, output, values[gate.already], values[gate.nearly], values[gate.one_more]);
  }
  return {values[circuit.has_enough()], values[circuit.has_too_many()]};
}

void BoundEncoder::write_gate(SumCircuit::Kind kind, Literal output, Literal first, Literal second,
                              Literal third) {
  if (kind == SumCircuit::Kind::step) {
    writer_.add(~first, output);
    writer_.add(~second, ~third, output);
    writer_.add(~output, second);
    writer_.add(~output, first, third);
    return;
  }
  // To negate the three inputs of either is to negate its output.
  for (int side = 0; side < 2; ++side) {
    if (kind == SumCircuit::Kind::parity) {
      writer_.add(~output, first, second, third);
      writer_.add(~output, first, ~second, ~third);
      writer_.add(~output, ~first, second, ~third);
      writer_.add(~output, ~first, ~second, third);
    } else {
      writer_.add(~output, first, second);
      writer_.add(~output, first, third);
      writer_.add(~output, second, third);
    }
    for (Literal* const literal : {&output, &first, &second, &third}) *literal = ~*literal;
  }
}

// Lets at most `most` be true, if that can be said without a sum: by the binomial (for AMO, the
// pairwise) encoding or the product encoding.
bool BoundEncoder::cap_plainly(std::span<const Literal> items, std::size_t most) {
  if (most == items.size()) return true;
  if (has_few_subsets(items.size(), most + 1)) {
    std::vector<Literal> clause;
    for_each_subset(items.size(), most + 1, [&](std::span<const std::size_t> subset) {
      clause.clear();
      for (const std::size_t place : subset) clause.push_back(~items[place]);
      writer_.add_long(clause);
    });
    return true;
  }
  if (most == 1) cap_at_one(items);
  return most == 1;
}

// Chen's product encoding of AMO (2010): the items form a square, in which one row and one column
// may hold a true one. The recursion takes square roots, so it stays shallow.
void BoundEncoder::cap_at_one(std::span<const Literal> items) {
  std::size_t width = 1;
  while (width * width < items.size()) ++width;
  std::vector<Literal> rows;
  std::vector<Literal> columns;
  columns.reserve(width);
  for (std::size_t start = 0; start < items.size(); start += width) {
    rows.push_back(define_any(items.subspan(start, std::min(width, items.size() - start)), 1));
  }
  for (std::size_t start = 0; start < width; ++start) {
    columns.push_back(define_any(items.subspan(start), width));
  }
  cap_plainly(rows, 1);
  cap_plainly(columns, 1);
}

// A literal for the disjunction of every `stride`-th item.
Literal BoundEncoder::define_any(std::span<const Literal> items, std::size_t stride) {
  if (items.size() <= stride) return items.front();
  const Literal any = writer_.add_helper();
  std::vector<Literal> some_item{~any};
  for (std::size_t place = 0; place < items.size(); place += stride) {
    writer_.add(~items[place], any);
    some_item.push_back(items[place]);
  }
  writer_.add_long(some_item);
  return any;
}

}  // namespace satkit
