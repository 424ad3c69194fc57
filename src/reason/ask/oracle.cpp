#include "reason/ask/oracle.hpp"

#include <algorithm>
#include <utility>

#include "core/work/pacer.hpp"
#include "logic/rewrite.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "satkit/error.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

constexpr std::size_t models_remembered = 8;
constexpr std::size_t most_literals_of_small = 100'000;

// The incremental solver's budget for a question is about what it costs to set up the portfolio.
constexpr std::uint64_t least_ticks = 1'000'000;
constexpr std::uint64_t ticks_per_literal = 2;

}  // namespace

Finding Oracle::model(const Limits& limits, Pursuit pursuit) {
  // A refutation that takes search goes to the portfolio in any case, so a small KB goes there at
  // once.
  const bool is_new_and_small =
      clauses_added_ == 0 && kb_.literal_count() <= most_literals_of_small;
  if (pursuit == Pursuit::for_core && is_new_and_small && !core_by_propagation(kb_, {})) {
    return find_by_portfolio(kb_, {options_.threads}, limits);
  }
  Formula anything;
  anything.add_constant(true);
  return model_where(anything, limits, pursuit);
}

Finding Oracle::model_where(const Formula& condition, const Limits& limits, Pursuit pursuit) {
  if (!catch_up(limits)) return {};
  KB clauses(Symbols::numbered(kb_.variable_count()));
  cover(clauses.symbols(), condition);
  model_size_ = clauses.variable_count();
  if (recall_model(condition)) return {{Status::sat, recent_models_.front()}};

  tell(clauses, condition);
  const Status status = solve_briefly(clauses, limits);
  if (status == Status::sat) return {{status, remember(solvers_model())}};
  if (status == Status::unsat || pursuit == Pursuit::brief || limits.reached()) return {{status}};

  // A query has two sides. If the KB has no model, one search settles both; if it has, that model
  // settles one.
  if (recent_models_.empty()) {
    Finding alone = solve_kb_alone(limits, pursuit);
    if (alone.status != Status::sat) return alone;
    if (recall_model(condition)) return {{Status::sat, recent_models_.front()}};
  }
  return solve_with(condition, limits, pursuit);
}

Status Oracle::satisfy(ClauseView clause, const Limits& limits) {
  if (!catch_up(limits)) return Status::unknown;
  model_size_ = kb_.variable_count();
  KB condition(Symbols::numbered(model_size_));
  condition.add_clause(clause);
  const Status status = solve_briefly(condition, limits);
  if (status != Status::unknown || limits.reached()) return status;
  return solve_with(Formula(clause), limits, Pursuit::full).status;
}

Variable Oracle::fresh_variable() {
  const std::size_t index = solver_.variable_count();
  solver_.declare_variables(index + 1);
  return Variable(static_cast<std::uint32_t>(index));
}

void Oracle::map_variables(std::size_t count) {
  if (count <= images_.size()) return;
  auto next = static_cast<std::uint32_t>(solver_.variable_count());
  solver_.declare_variables(next + count - images_.size());
  while (images_.size() < count) images_.emplace_back(next++);
}

// False if the limits are reached.
bool Oracle::catch_up(const Limits& limits) {
  const bool images_are_the_same = solver_.variable_count() == images_.size();
  map_variables(kb_.variable_count());
  if (clauses_added_ == kb_.clause_count()) return true;
  recent_models_.clear();
  if (clauses_added_ == 0 && images_are_the_same) {
    try {
      solver_.add_clauses(kb_, limits);
    } catch (const Interrupted&) {
      return false;
    }
    clauses_added_ = kb_.clause_count();
  }
  for (Pacer pacer(limits); clauses_added_ < kb_.clause_count(); ++clauses_added_) {
    if (pacer.should_stop(kb_[clauses_added_].size() + 1)) return false;
    Clause image;
    for (const Literal literal : kb_[clauses_added_]) image.add(image_of(literal));
    solver_.add_clause(image);
  }
  return true;
}

// Moves a model that fits to the front.
bool Oracle::recall_model(const Formula& condition) {
  const auto fits = [&](const Assignment& model) {
    return model.size() == model_size_ && condition.value(model) == Truth::is_true;
  };
  const auto found = std::ranges::find_if(recent_models_, fits);
  if (found == recent_models_.end()) return false;
  std::rotate(recent_models_.begin(), found, found + 1);
  return true;
}

// Unit clauses are assumed. The others hold while a guard does, which the next call denies for
// good.
Status Oracle::solve_briefly(const KB& condition, const Limits& limits) {
  const std::size_t first_helper = model_size_;
  if (guard_) solver_.add_clause(Clause{~*std::exchange(guard_, std::nullopt)});
  map_variables(first_helper);
  while (first_helper + helpers_.size() < condition.variable_count()) {
    helpers_.push_back(fresh_variable());
  }
  assumptions_.clear();
  for (const ClauseView clause : condition) {
    Clause image;
    for (const Literal literal : clause) {
      const std::size_t index = literal.variable().index();
      image.add(index < first_helper
                    ? image_of(literal)
                    : Literal(helpers_[index - first_helper], literal.is_positive()));
    }
    if (image.size() == 1) {
      assumptions_.push_back(image[0]);
      continue;
    }
    if (!guard_) assumptions_.push_back(guard_.emplace(fresh_variable()));
    image.add(~*guard_);
    solver_.add_clause(image);
  }
  portfolio_found_model_ = false;
  const std::uint64_t budget = least_ticks + ticks_per_literal * kb_.literal_count();
  return solver_.solve(assumptions_, limits,
                       options_.hands_over_at_once ? 0 : budget + earned_ticks_);
}

// The question at hand may be far easier than the KB alone, so the incremental solver goes on with
// a small share. If that refutes the condition, the answer is unsat too.
Finding Oracle::solve_kb_alone(const Limits& limits, Pursuit pursuit) {
  constexpr std::uint64_t share = 24;
  const std::uint64_t start = solver_.ticks();
  Status status = Status::unknown;
  const auto go_on = [&](portfolio::Effort spent) {
    const std::uint64_t due = start + spent / effort_per_tick / share;
    if (!assumptions_.empty() && status == Status::unknown && due > solver_.ticks()) {
      status = solver_.solve(assumptions_, limits, due - solver_.ticks());
    }
    return status != Status::unknown;
  };
  Finding finding = run_portfolio(kb_, limits, pursuit, go_on);
  if (status == Status::sat) return {{status, remember(solvers_model())}};
  if (finding.status == Status::unknown) return {{status}};
  if (finding.status == Status::unsat) solver_.add_clause(Clause());
  return finding;
}

// The condition is that of the latest `solve_briefly`.
Finding Oracle::solve_with(const Formula& condition, const Limits& limits, Pursuit pursuit) {
  Finding finding = run_portfolio(with_sentence(kb_, condition), limits, pursuit);
  if (finding.status == Status::unsat) {
    Clause negation;
    for (const Literal assumption : assumptions_) negation.add(~assumption);
    solver_.add_clause(negation);
  }
  return finding;
}

Finding Oracle::run_portfolio(const KB& problem, const Limits& limits, Pursuit pursuit,
                              const portfolio::TurnListener& after_turn) {
  const FindingOptions options{options_.threads, pursuit == Pursuit::for_core, after_turn};
  Finding finding = find_by_portfolio(problem, options, limits);
  // Where it takes clause learning anyway, the solver that keeps its clauses should do the work.
  if (finding.engine == EngineKind::cdcl) {
    earned_ticks_ = std::max(earned_ticks_, 2 * finding.search_ticks);
  }
  if (!finding.model) return finding;
  Assignment model(model_size_);
  for (std::uint32_t index = 0; index < model_size_; ++index) {
    const Literal literal(Variable(index), finding.model->is_true(Variable(index)));
    model.make_true(literal);
    prefer(literal);
  }
  finding.model = remember(std::move(model));
  portfolio_found_model_ = true;
  return finding;
}

Assignment Oracle::solvers_model() const {
  const Assignment found = solver_.model();
  Assignment model(model_size_);
  for (std::uint32_t index = 0; index < model_size_; ++index) {
    model.set(Variable(index), found.value(images_[Variable(index)]));
  }
  return model;
}

const Assignment& Oracle::remember(Assignment model) {
  if (recent_models_.size() == models_remembered) recent_models_.pop_back();
  return *recent_models_.insert(recent_models_.begin(), std::move(model));
}

}  // namespace satkit
