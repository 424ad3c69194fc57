#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "io/read/language/expression.hpp"
#include "io/read/source.hpp"

namespace satkit {

/// The values from `low` to `high`, both included.
struct Interval {
  Value low;
  Value high;

  bool is_empty() const { return high < low; }
  bool is_point() const { return low == high; }
  bool has_words() const { return high.is_word(); }
};

/// The part of `order`, a list of positions sorted by that column, with values in the interval.
std::span<const std::size_t> positions_within(const ValueSet& set,
                                              std::span<const std::size_t> order,
                                              std::size_t column, const Interval& interval);

enum class BoxState { empty, shrunk, may_fail };

/// A box has an interval for each loop variable that has no value yet: those given, and then those
/// of the `later` bindings. The condition shrinks it, by interval arithmetic up and then down its
/// tree (the HC4 of Benhamou and others, 1999), and so spares a loop the passes that must fail. It
/// never loses values for which the condition holds, divides by zero, or finds nothing in a lookup.
BoxState shrink_box(std::vector<Interval>& intervals, std::span<const Binding> later,
                    const Expression& condition, const Bindings& bindings);

/// The most steps that the loops of a text may take. A pass is about one step for each symbol,
/// operator and loop variable.
inline constexpr std::uint64_t max_expansion_steps = 100'000'000;

/// Enforces `max_expansion_steps`, a limit of the language. Time is heeded by the source's `Pacer`,
/// which it tells of the steps.
class StepLimit {
 public:
  explicit StepLimit(Source& source) : source_(&source) {}

  std::uint64_t count() const { return count_; }
  /// Throws `ValueError` for the loop at that place if so many more steps are past the limit.
  void require_room(std::uint64_t steps, const char* at) const;
  void add(std::uint64_t steps, const char* at) {
    require_room(steps, at);
    count_ += steps;
    source_->pace(16 * steps, {count_, "steps of loops"});
  }

 private:
  Source* source_;
  std::uint64_t count_ = 0;
};

/// Gives a loop's variables their values, pass by pass. It skips what `shrink_box` rules out, so
/// its time follows the number of passes that meet the condition.
class LoopRun {
 public:
  LoopRun(const Loop& loop, Bindings& bindings)
      : loop_(loop), bindings_(bindings), steps_(bindings.steps()) {}

  /// Starts the next pass. After the last, it takes its variables out of the bindings again.
  bool advance();

 private:
  // Positions in a set, from `first` up to but without `end`.
  struct Stretch {
    std::uint64_t first = 0;
    std::uint64_t end = 0;

    std::uint64_t size() const { return end - first; }
  };
  // How far one binding has come.
  struct Level {
    std::shared_ptr<const ValueSet> set;
    std::size_t first_slot = 0;
    Stretch current;
    std::vector<Stretch> later;  // The nearest is last.
  };

  std::shared_ptr<const ValueSet> next_set();
  void open_level();
  std::optional<std::uint64_t> next_position();
  BoxState shrink(const Expression& condition, std::size_t column, const Interval& interval);
  std::optional<std::span<const std::size_t>> pinned_members(const Expression& condition) const;
  void find_members(const Expression& condition, std::vector<std::size_t>& positions);

  const Loop& loop_;
  Bindings& bindings_;
  StepLimit& steps_;
  std::vector<Interval> box_;
  std::vector<Level> levels_;
  bool has_started_ = false;
};

}  // namespace satkit
