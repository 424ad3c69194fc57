#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/engine.hpp"
#include "reason/explain/core_finder.hpp"
#include "satkit/reasoner.hpp"

namespace satkit {

/// How far to go for an answer.
enum class Pursuit {
  brief,     ///< The incremental solver's budget, and no more.
  full,      ///< On to the portfolio.
  for_core,  ///< The same, with a core if the portfolio finds that there is no model.
};

struct OracleOptions {
  unsigned threads = 1;  ///< Of the portfolio.
  /// Give the incremental solver no budget, so that tests reach the portfolio on small KBs.
  bool hands_over_at_once = false;
};

/// Finds models of a growing KB under passing conditions. One incremental solver takes each
/// question first, and the portfolio those that it does not settle within a budget. It speaks of
/// the KB's variables; those it needs for itself stay out of the KB.
class Oracle {
 public:
  /// The KB must outlive it, and may only gain symbols and sentences.
  explicit Oracle(const KB& kb, const OracleOptions& options = {}) : kb_(kb), options_(options) {}

  Finding model(const Limits& limits, Pursuit pursuit = Pursuit::full);
  /// A model in which the formula holds too. It may have variables past the KB's. In a core, the
  /// formula is the sentence after the KB's.
  Finding model_where(const Formula& condition, const Limits& limits,
                      Pursuit pursuit = Pursuit::full);

  /// Whether some model satisfies the clause; `is_true` then reads it. The KB must have one.
  Status satisfy(ClauseView clause, const Limits& limits);
  bool is_true(Literal literal) const {
    return portfolio_found_model_ ? recent_models_.front().is_true(literal)
                                  : solver_.is_true(image_of(literal));
  }

  // These take literals of a KB that has been solved.
  bool is_known(Literal literal) const {
    return solver_.fixed_value(image_of(literal)) == Truth::is_true;
  }
  void note_entailed(Literal literal) { solver_.add_clause(Clause{image_of(literal)}); }
  void prefer(Literal literal) { solver_.prefer(image_of(literal)); }

 private:
  Literal image_of(Literal literal) const {
    return Literal(images_[literal.variable()], literal.is_positive());
  }
  Variable fresh_variable();
  void map_variables(std::size_t count);
  bool catch_up(const Limits& limits);
  bool recall_model(const Formula& condition);
  Status solve_briefly(const KB& condition, const Limits& limits);
  Finding solve_kb_alone(const Limits& limits, Pursuit pursuit);
  Finding solve_with(const Formula& condition, const Limits& limits, Pursuit pursuit);
  Finding run_portfolio(const KB& problem, const Limits& limits, Pursuit pursuit,
                        const portfolio::TurnListener& after_turn = {});
  Assignment solvers_model() const;
  const Assignment& remember(Assignment model);

  const KB& kb_;
  OracleOptions options_;
  cdcl::Engine solver_;
  std::size_t clauses_added_ = 0;
  // The solver's variable for each of the KB's, which may grow past those that it took for itself.
  PerVariable<Variable> images_;
  std::vector<Variable> helpers_;  // For conditions, each of which leaves them free again.
  std::optional<Literal> guard_;   // Switches on the clauses of the latest condition.
  std::vector<Literal> assumptions_;
  // The KB's variables and the latest condition's, without its helpers.
  std::size_t model_size_ = 0;
  // Most queries are true in a recent model and false in another, and need no search.
  std::vector<Assignment> recent_models_;
  bool portfolio_found_model_ = false;
  std::uint64_t earned_ticks_ = 0;  // Added to the solver's budget.
};

/// The literals over the user's symbols that are true in every model of the oracle's KB.
Facts backbone(Oracle& oracle, const Symbols& symbols, const Limits& limits = {});

}  // namespace satkit
