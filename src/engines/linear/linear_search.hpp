#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engines/cdcl/engine.hpp"
#include "engines/linear/cap_walk.hpp"
#include "engines/linear/relaxation.hpp"
#include "engines/linear/rows.hpp"
#include "logic/linear_form.hpp"
#include "satkit/solve.hpp"

namespace satkit::linear {

/// Decides a linear form by local search and clause learning on its caps, in turns. A relaxation
/// gives the learner sums of caps. It writes no proof.
class LinearSearch {
 public:
  /// `form` has a cap. Of the options, `engine` may pick `cdcl` or `local` alone.
  LinearSearch(LinearForm form, const SolveOptions& options, const Limits& limits);
  LinearSearch(const LinearSearch&) = delete;
  LinearSearch& operator=(const LinearSearch&) = delete;

  /// Goes on for about `effort` nanoseconds' worth of counted work, or until it has met
  /// `max_conflicts` in all. A model is one of the form. Throws `Interrupted`.
  SolveResult run(std::uint64_t effort, std::uint64_t max_conflicts, const Limits& limits);

  std::uint64_t effort() const { return walked() + relaxed() + learnt(); }
  std::uint64_t conflicts() const;
  std::size_t term_count() const { return rows_.term_count(); }
  void add_to(SolveStatistics& totals) const;

 private:
  std::uint64_t walked() const;
  std::uint64_t relaxed() const;
  std::uint64_t learnt() const;
  SolveResult walk(std::uint64_t effort, const Limits& limits);
  SolveResult relax(std::uint64_t effort, const Limits& limits);
  SolveResult learn(std::uint64_t effort, std::uint64_t conflicts_left, const Limits& limits);
  cdcl::Engine& learner(const Limits& limits);

  LinearForm form_;
  const SolveOptions& options_;
  Rows rows_;
  std::optional<CapWalk> walk_;
  std::optional<Relaxation> relaxation_;
  std::optional<cdcl::Engine> learner_;
  double room_in_use_ = 0;  // Of the tightest sum of caps that the learner has.
};

}  // namespace satkit::linear
