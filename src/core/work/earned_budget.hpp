#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "core/work/pacer.hpp"
#include "satkit/error.hpp"

namespace satkit {

/// Unlike `Interrupted` it ends one search and not the call: the next engine goes on.
struct OutOfBudget {};

/// Counted work. Most formulas hold nothing for a specialist, so the allowance is small, and a
/// search must earn more by what it finds. It throws, as such a search has nothing to keep when it
/// runs out; `cdcl::Budget` is polled, as a simplification must leave the formula whole.
class EarnedBudget {
 public:
  /// `unit` names the work in progress reports.
  EarnedBudget(const Limits& limits, std::string_view unit)
      : limits_(&limits), pacer_(limits), unit_(unit) {}

  /// From now on `allowance` may be spent, and with what is earned at most `ceiling`.
  void renew(std::uint64_t allowance, std::uint64_t ceiling) {
    limit_ = spent_ + allowance;
    ceiling_ = spent_ + ceiling;
  }
  void earn(std::uint64_t work) { limit_ = std::min(limit_ + work, ceiling_); }
  /// Earns what was spent since `spent()` was `start`.
  void earn_back(std::uint64_t start) { earn(spent_ - start); }
  /// Returns the amount, to be given back by `earn`.
  std::uint64_t withhold_half() {
    const std::uint64_t half = (limit_ - spent_) / 2;
    limit_ -= half;
    return half;
  }

  /// Throws `OutOfBudget`, or `Interrupted` when the limits are reached.
  void spend(std::uint64_t work) {
    spent_ += work;
    if (spent_ > limit_) throw OutOfBudget();
    if (pacer_.should_stop(work, {spent_, unit_})) throw Interrupted();
  }
  std::uint64_t spent() const { return spent_; }
  const Limits& limits() const { return *limits_; }

  static constexpr std::uint64_t plenty = std::uint64_t{1} << 60;

 private:
  const Limits* limits_;
  Pacer pacer_;
  std::string_view unit_;
  std::uint64_t spent_ = 0;
  std::uint64_t limit_ = plenty;
  std::uint64_t ceiling_ = plenty;
};

}  // namespace satkit
