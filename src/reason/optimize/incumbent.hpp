#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string_view>

#include "reason/optimize/cost_problem.hpp"
#include "satkit/optimize.hpp"

namespace satkit::maxsat {

/// The best model and the best lower bound, which all searches share. It believes no search: each
/// model is checked, and its cost worked out, from the KB as it was read.
class Incumbent {
 public:
  /// Both must outlive it.
  Incumbent(const CostProblem& problem, const OptimizeOptions& options)
      : problem_(problem), options_(options), upper_(problem.ceiling()) {}

  /// The best model's cost, or without one the problem's ceiling.
  Cost upper() const;
  Cost lower() const;
  /// How many models have been the best so far.
  std::uint64_t version() const { return version_; }
  /// Whether nothing better is left to find.
  bool is_closed() const { return is_closed_; }
  /// There must be one. It assigns all the problem's variables, but helpers may be wrong.
  Assignment model() const;

  /// Keeps the model if it is better. Throws `Error` if it is none.
  void offer(const Assignment& model, std::string_view finder);
  /// No model costs less than this, unless it costs at least as much as the best.
  void raise_lower(Cost lower, std::string_view finder);
  /// No model is better than the best, or there is none.
  void close(std::string_view finder) { raise_lower(problem_.ceiling(), finder); }

  /// Its model has the variables of the source alone.
  Optimum optimum() const;

 private:
  void announce(std::string_view finder, std::string_view news);

  const CostProblem& problem_;
  const OptimizeOptions& options_;
  mutable std::mutex mutex_;
  Optimum best_;
  Assignment whole_model_;  // With the helpers that the problem adds.
  Cost lower_ = 0;
  Cost upper_;
  std::atomic<std::uint64_t> version_ = 0;
  std::atomic<bool> is_closed_ = false;
};

/// The answer of a search that was stopped at once.
OptimizeResult nothing_found(const KB& kb);

}  // namespace satkit::maxsat
