#include "logic/unary_sum.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

constexpr UnarySum::Signal first_input = 2;

// A counter has fewer helpers than a network up to about this width. A somewhat wider one is still
// worth its size, as model counters follow it far better.
bool suits_counter(std::size_t input_count, std::size_t width) {
  return width <= 24 || input_count * width <= 24'000;
}

std::vector<UnarySum::Signal> every_other(std::span<const UnarySum::Signal> all,
                                          std::size_t first) {
  std::vector<UnarySum::Signal> some;
  for (std::size_t index = first; index < all.size(); index += 2) some.push_back(all[index]);
  return some;
}

// Of Batcher's odd-even merge. The recursion halves the lengths, so it stays shallow.
std::uint64_t merging_gates(std::size_t left, std::size_t right) {
  if (left == 0 || right == 0) return 0;
  if (left == 1 && right == 1) return 2;
  const std::uint64_t odd = merging_gates(left / 2, right / 2);
  const bool are_even = left % 2 == 0 && right % 2 == 0;
  return odd + (are_even ? odd : merging_gates((left + 1) / 2, (right + 1) / 2)) +
         2 * ((left + right - 1) / 2);
}

}  // namespace

UnarySum::UnarySum(std::size_t input_count, CountRange range, std::optional<Shape> shape)
    : first_gate_(static_cast<Signal>(first_input + input_count)) {
  const bool is_capped = range.most < input_count;
  const std::size_t highest = is_capped ? range.most + 1 : range.least;
  const std::size_t lowest = range.least > 0 ? range.least : highest;
  if (highest == 0) return;
  const bool is_counter = shape ? shape == Shape::counter : suits_counter(input_count, highest);
  const Digits digits = is_counter ? count_in_turn(lowest, highest) : count_by_merging(highest);
  if (range.least > 0) has_enough_ = digits[range.least - 1];
  if (is_capped) has_too_many_ = digits[range.most];
  drop_unused_gates();
}

std::uint64_t UnarySum::forecast(std::size_t input_count, std::size_t highest) {
  if (suits_counter(input_count, highest)) return (input_count - highest) * highest;
  std::uint64_t gates = 0;
  for (std::size_t run = 1; run < input_count; run *= 2) {
    const std::size_t kept = std::min(run, highest);
    const std::size_t rest = input_count % (2 * run);
    gates += input_count / (2 * run) * merging_gates(kept, kept);
    if (rest > run) gates += merging_gates(kept, std::min(rest - run, highest));
  }
  return gates;
}

UnarySum::Digits UnarySum::count_in_turn(std::size_t lowest, std::size_t highest) {
  Digits digits(highest, never);
  for (Signal input = first_input; input < first_gate_; ++input) {
    // Lower counts could no longer reach an output.
    const std::size_t later = first_gate_ - input - 1;
    const std::size_t least = lowest > later ? lowest - later : 1;
    for (std::size_t count = highest; count >= least; --count) {
      digits[count - 1] = add({digits[count - 1], count == 1 ? always : digits[count - 2], input});
    }
  }
  return digits;
}

UnarySum::Digits UnarySum::count_by_merging(std::size_t highest) {
  std::vector<Digits> runs;
  for (Signal input = first_input; input < first_gate_; ++input) runs.push_back({input});
  while (runs.size() > 1) {
    std::vector<Digits> merged;
    for (std::size_t index = 0; index < runs.size(); index += 2) {
      Digits run = index + 1 < runs.size() ? merge(runs[index], runs[index + 1]) : runs[index];
      run.resize(std::min(run.size(), highest));
      merged.push_back(std::move(run));
    }
    runs = std::move(merged);
  }
  return runs.front();
}

// The recursion halves the lengths, so it stays shallow.
UnarySum::Digits UnarySum::merge(const Digits& left, const Digits& right) {
  if (left.empty() || right.empty()) return left.empty() ? right : left;
  Digits sum;
  const auto sort_pair = [&](Signal one, Signal other) {
    sum.push_back(add({one, always, other}));
    sum.push_back(add({never, one, other}));
  };
  if (left.size() == 1 && right.size() == 1) {
    sort_pair(left[0], right[0]);
    return sum;
  }
  const Digits first = merge(every_other(left, 0), every_other(right, 0));
  const Digits second = merge(every_other(left, 1), every_other(right, 1));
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

UnarySum::Signal UnarySum::add(Gate gate) {
  if (gate.nearly == never) return never;
  if (gate.already == never && gate.nearly == always) return gate.one_more;
  if (gates_.size() == most_gates) {
    throw TooLarge(fmt::format("counting these items is past the limit of {} helpers", most_gates));
  }
  gates_.push_back(gate);
  return static_cast<Signal>(first_gate_ + gates_.size() - 1);
}

void UnarySum::drop_unused_gates() {
  std::vector<bool> is_used(first_gate_ + gates_.size());
  is_used[has_enough_] = is_used[has_too_many_] = true;
  for (std::size_t index = gates_.size(); index-- > 0;) {
    if (!is_used[first_gate_ + index]) continue;
    const Gate& gate = gates_[index];
    is_used[gate.already] = is_used[gate.nearly] = is_used[gate.one_more] = true;
  }
  std::vector<Signal> images(gates_.size());
  const auto image_of = [&](Signal signal) {
    return signal < first_gate_ ? signal : images[signal - first_gate_];
  };
  Signal kept = 0;
  for (std::size_t index = 0; index < gates_.size(); ++index) {
    if (!is_used[first_gate_ + index]) continue;
    const Gate gate = gates_[index];
    gates_[kept] = {image_of(gate.already), image_of(gate.nearly), image_of(gate.one_more)};
    images[index] = first_gate_ + kept++;
  }
  gates_.resize(kept);
  has_enough_ = image_of(has_enough_);
  has_too_many_ = image_of(has_too_many_);
}

}  // namespace satkit
