#include "logic/bounds/unary_sum.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

namespace satkit {
namespace {

// Entry t says that more than t inputs are true.
using Digits = std::vector<SumCircuit::Signal>;

Digits every_other(const Digits& all, std::size_t first) {
  Digits some;
  some.reserve(all.size() / 2 + 1);
  for (std::size_t index = first; index < all.size(); index += 2) some.push_back(all[index]);
  return some;
}

// Batcher's odd-even merge. The recursion halves the lengths, so it stays shallow.
Digits merge_digits(SumCircuit& circuit, const Digits& left, const Digits& right) {
  if (left.empty() || right.empty()) return left.empty() ? right : left;
  Digits sum;
  sum.reserve(left.size() + right.size());
  const auto sort_pair = [&](SumCircuit::Signal one, SumCircuit::Signal other) {
    sum.push_back(circuit.add({one, SumCircuit::always, other}));
    sum.push_back(circuit.add({SumCircuit::never, one, other}));
  };
  if (left.size() == 1 && right.size() == 1) {
    sort_pair(left[0], right[0]);
    return sum;
  }
  const Digits first = merge_digits(circuit, every_other(left, 0), every_other(right, 0));
  const Digits second = merge_digits(circuit, every_other(left, 1), every_other(right, 1));
  sum.push_back(first[0]);
  for (std::size_t index = 0; index < second.size(); ++index) {
    if (index + 1 < first.size()) {
      sort_pair(second[index], first[index + 1]);
    } else {
      sum.push_back(second[index]);
    }
  }
  if (first.size() > second.size() + 1) sum.push_back(first.back());
  return sum;
}

std::uint64_t merging_gates(std::size_t left, std::size_t right) {
  if (left == 0 || right == 0) return 0;
  if (left == 1 && right == 1) return 2;
  const std::uint64_t odd = merging_gates(left / 2, right / 2);
  const bool are_even = left % 2 == 0 && right % 2 == 0;
  return odd + (are_even ? odd : merging_gates((left + 1) / 2, (right + 1) / 2)) +
         2 * ((left + right - 1) / 2);
}

Digits count_by_merging(SumCircuit& circuit, std::span<const SumCircuit::Signal> inputs,
                        std::size_t highest) {
  std::vector<Digits> runs;
  for (const SumCircuit::Signal input : inputs) runs.push_back({input});
  while (runs.size() > 1) {
    std::vector<Digits> merged;
    for (std::size_t index = 0; index < runs.size(); index += 2) {
      Digits run = index + 1 < runs.size() ? merge_digits(circuit, runs[index], runs[index + 1])
                                           : runs[index];
      run.resize(std::min(run.size(), highest));
      merged.push_back(std::move(run));
    }
    runs = std::move(merged);
  }
  return runs.empty() ? Digits() : runs.front();
}

SumCircuit::Signal has_at_least(const Digits& digits, std::uint64_t count) {
  if (count == 0) return SumCircuit::always;
  return count <= digits.size() ? digits[count - 1] : SumCircuit::never;
}

// For each binary digit of the weights, the inputs that have it.
std::vector<Digits> buckets_of(const LinearBound& bound) {
  std::vector<Digits> buckets(static_cast<std::size_t>(std::bit_width(bound.terms.front().weight)));
  for (std::size_t index = 0; index < bound.terms.size(); ++index) {
    for (std::uint64_t rest = bound.terms[index].weight; rest != 0; rest &= rest - 1) {
      buckets[static_cast<std::size_t>(std::countr_zero(rest))].push_back(SumCircuit::input(index));
    }
  }
  return buckets;
}

// How many inputs of the bucket at `place` meet the demand, which is not 0.
std::uint64_t enough_at(std::size_t place, std::uint64_t demand) {
  return ((demand - 1) >> place) + 1;
}

// A tare rounds the demand up to a multiple of the highest bucket's weight, so that the count of
// that bucket alone tells whether it is met.
SumCircuit::Signal watch_demand(SumCircuit& circuit, std::span<const Digits> counts,
                                std::uint64_t demand) {
  if (demand == 0) return SumCircuit::always;
  const std::size_t top = counts.size() - 1;
  const std::uint64_t tare = (enough_at(top, demand) << top) - demand;
  Digits sum;
  for (std::size_t place = 0; place <= top; ++place) {
    sum = merge_digits(circuit, counts[place], every_other(sum, 1));
    sum.resize(std::min<std::uint64_t>(sum.size(), enough_at(place, demand)));
    if ((tare >> place) % 2 != 0) sum.insert(sum.begin(), SumCircuit::always);
  }
  return has_at_least(sum, enough_at(top, demand));
}

}  // namespace

SumCircuit sequential_counter(std::size_t input_count, CountRange range) {
  SumCircuit circuit(input_count);
  const std::size_t highest = highest_demand(input_count, range.least, range.most);
  const std::size_t lowest = range.least > 0 ? range.least : highest;
  Digits digits(highest, SumCircuit::never);
  for (std::size_t place = 0; place < input_count; ++place) {
    // Lower counts could no longer reach an output.
    const std::size_t later = input_count - place - 1;
    const std::size_t least = lowest > later ? lowest - later : 1;
    for (std::size_t count = highest; count >= least; --count) {
      digits[count - 1] = circuit.add(
          {digits[count - 1], has_at_least(digits, count - 1), SumCircuit::input(place)});
    }
  }
  circuit.set_outputs(has_at_least(digits, range.least), has_at_least(digits, range.most + 1));
  return circuit;
}

SumCircuit cardinality_network(std::size_t input_count, CountRange range) {
  SumCircuit circuit(input_count);
  const std::size_t highest = highest_demand(input_count, range.least, range.most);
  if (highest == 0) return circuit;
  Digits inputs(input_count);
  for (std::size_t place = 0; place < input_count; ++place)
    inputs[place] = SumCircuit::input(place);
  const Digits digits = count_by_merging(circuit, inputs, highest);
  circuit.set_outputs(has_at_least(digits, range.least), has_at_least(digits, range.most + 1));
  return circuit;
}

std::uint64_t forecast_network(std::size_t input_count, std::size_t highest) {
  std::uint64_t gates = 0;
  for (std::size_t run = 1; run < input_count; run *= 2) {
    const std::size_t kept = std::min(run, highest);
    const std::size_t rest = input_count % (2 * run);
    gates += input_count / (2 * run) * merging_gates(kept, kept);
    if (rest > run) gates += merging_gates(kept, std::min(rest - run, highest));
  }
  return gates;
}

SumCircuit polynomial_watchdog(const LinearBound& bound) {
  SumCircuit circuit(bound.terms.size());
  const std::uint64_t highest = bound.highest_demand();
  std::vector<Digits> counts;
  for (const Digits& bucket : buckets_of(bound)) {
    counts.push_back(count_by_merging(circuit, bucket, enough_at(counts.size(), highest)));
  }
  const SumCircuit::Signal has_enough = watch_demand(circuit, counts, bound.least);
  circuit.set_outputs(has_enough, highest > bound.most ? watch_demand(circuit, counts, highest)
                                                       : SumCircuit::never);
  return circuit;
}

std::uint64_t forecast_watchdog(const LinearBound& bound) {
  const std::uint64_t highest = bound.highest_demand();
  const std::uint64_t sides = bound.least > 0 && highest > bound.most ? 2 : 1;
  std::uint64_t gates = 0;
  std::size_t carried = 0;
  std::size_t place = 0;
  for (const Digits& bucket : buckets_of(bound)) {
    const std::size_t enough = enough_at(place++, highest);
    const std::size_t counted = std::min(bucket.size(), enough);
    gates += forecast_network(bucket.size(), enough) + sides * merging_gates(counted, carried);
    carried = (std::min(counted + carried, enough) + 1) / 2;
  }
  return gates;
}

}  // namespace satkit
