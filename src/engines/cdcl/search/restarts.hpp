#pragma once

#include <algorithm>
#include <cstdint>

#include "core/numbers/arithmetic.hpp"
#include "engines/cdcl/search/modes.hpp"

namespace satkit::cdcl {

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
  static constexpr double margin = 1.1;
  static constexpr std::uint64_t longest = 1024;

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
