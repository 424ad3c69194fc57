#pragma once

#include <algorithm>
#include <cstdint>

#include "core/numbers/arithmetic.hpp"
#include "engines/cdcl/state/schedule.hpp"

namespace satkit::cdcl {

/// Focused search restarts often and chases the latest conflicts, which suits refutations. Stable
/// search stays near one assignment, which suits finding models (Oh).
enum class Mode { focused, stable };

/// Says when to change the mode. Focused turns last ever more conflicts, and the stable turn after
/// each gets as many ticks.
class ModeSchedule {
 public:
  explicit ModeSchedule(double first_turn) : focused_turns_(first_turn, 4) {}

  bool is_due(Mode mode, const Statistics& statistics) const {
    return mode == Mode::focused ? focused_turns_.is_due(statistics.conflicts)
                                 : statistics.search_ticks >= stable_end_;
  }

  void begin_turn(Mode mode, const Statistics& statistics) {
    if (mode == Mode::focused) {
      focused_start_ = statistics.search_ticks;
      focused_turns_.postpone(statistics.conflicts);
    } else {
      stable_end_ = 2 * statistics.search_ticks - focused_start_;
    }
  }

 private:
  ConflictSchedule focused_turns_;
  std::uint64_t focused_start_ = 0;
  std::uint64_t stable_end_ = 0;
};

/// An exponential moving average. Until its window has filled it is the plain mean, so that it
/// does not start out biased.
class MovingAverage {
 public:
  explicit MovingAverage(double window) : window_(window) {}

  void add(double sample) {
    count_ = std::min(count_ + 1, window_);
    value_ += (sample - value_) / count_;
  }
  double value() const { return value_; }

 private:
  double window_;
  double count_ = 0;
  double value_ = 0;
};

/// Says when to restart. In focused mode that is when the latest clauses have worse LBD than
/// usual (Audemard and Simon; Biere and Fröhlich). Stable mode follows Luby's sequence.
class RestartPolicy {
 public:
  explicit RestartPolicy(std::uint64_t stable_period) : period_(stable_period) {}

  void note_conflict(Mode mode, std::uint32_t lbd) {
    ++conflicts_;
    if (mode == Mode::stable) return;
    recent_lbd_.add(lbd);
    usual_lbd_.add(lbd);
  }

  bool is_due(Mode mode) const {
    if (mode == Mode::stable) return conflicts_ >= period_ * length_;
    return conflicts_ >= least_wait_ && recent_lbd_.value() >= margin * usual_lbd_.value();
  }

  void note_restart(Mode mode, std::uint64_t restarts) {
    conflicts_ = 0;
    if (mode == Mode::focused) {
      // One conflict more for each further digit of the count.
      for (; restarts + 10 >= next_power_of_ten_; next_power_of_ten_ *= 10) ++least_wait_;
    } else if (length_ >= longest) {
      begin_turn();
    } else {
      length_ = luby_term(++step_);
    }
  }

  void begin_turn() {
    conflicts_ = 0;
    step_ = length_ = 1;
  }

 private:
  static constexpr double margin = 1.1;           // By which the recent LBD must exceed the usual.
  static constexpr std::uint64_t longest = 1024;  // The term at which Luby's sequence begins anew.

  MovingAverage recent_lbd_{33};
  MovingAverage usual_lbd_{1e5};
  std::uint64_t period_;
  std::uint64_t conflicts_ = 0;  // Since the last restart.
  std::uint64_t least_wait_ = 1;
  std::uint64_t next_power_of_ten_ = 100;
  std::uint64_t step_ = 1;
  std::uint64_t length_ = 1;
};

}  // namespace satkit::cdcl
