#pragma once

#include <algorithm>
#include <cstdint>

#include "core/work/pacer.hpp"
#include "engines/cdcl/statistics.hpp"

namespace satkit::cdcl {

/// The work that a technique may do from now on. It is counted, not timed, so runs repeat. Unlike
/// `EarnedBudget` it has no count of its own: it is a mark on the engine's ticks, so that budgets
/// nest and the hot loops pay into none.
class Budget {
 public:
  Budget(Pacer& pacer, const Statistics& statistics, std::uint64_t ticks)
      : pacer_(&pacer),
        statistics_(&statistics),
        end_(now() + std::min(ticks, UINT64_MAX - now())) {}

  bool is_spent() const {
    return now() >= end_ || pacer_->should_stop_at(now(), {statistics_->conflicts, "conflicts"});
  }
  std::uint64_t remaining() const { return end_ - std::min(end_, now()); }
  /// What remains, up to these ticks.
  Budget at_most(std::uint64_t ticks) const {
    return {*pacer_, *statistics_, std::min(ticks, remaining())};
  }
  /// A fraction of what remains.
  Budget part(double fraction) const {
    return at_most(static_cast<std::uint64_t>(fraction * static_cast<double>(remaining())));
  }
  Pacer& pacer() const { return *pacer_; }

 private:
  std::uint64_t now() const { return statistics_->ticks; }

  Pacer* pacer_;
  const Statistics* statistics_;
  std::uint64_t end_;
};

}  // namespace satkit::cdcl
