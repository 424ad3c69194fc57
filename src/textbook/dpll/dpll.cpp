#include "satkit/dpll.hpp"

#include <cstdint>
#include <optional>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

#include "core/work/pacer.hpp"
#include "satkit/error.hpp"
#include "textbook/dpll/partial_model.hpp"

namespace satkit {
namespace {

std::vector<Variable> followed_by_the_rest(std::span<const Variable> first, std::size_t count) {
  std::vector<Variable> order(first.begin(), first.end());
  std::vector<bool> listed(count);
  for (const Variable variable : first) listed[variable.index()] = true;
  for (std::uint32_t index = 0; index < count; ++index) {
    if (!listed[index]) order.emplace_back(index);
  }
  return order;
}

// The search of figure 7.17, with a stack of untried branches in place of the recursion.
class DpllSearch {
 public:
  // Branches on the `shown` symbols before any others; models differ in them. Throws
  // `Interrupted`.
  DpllSearch(const KB& kb, const DpllOptions& options, std::span<const Variable> shown,
             const Limits& limits)
      : options_(options),
        model_(merged_clauses(kb, Tautologies::keep, limits), options.unit_clause, limits),
        order_(followed_by_the_rest(shown, kb.variable_count())),
        shown_count_(shown.size()),
        pacer_(limits) {
    if (options.pure_symbol) pure_symbols_.emplace(model_, order_);
    if (options.branching != Branching::first) scored_branching_.emplace(model_, options.branching);
  }

  // Goes on until every clause is true, no branch is left, or the limits are reached.
  // Each turn of the loop is one call of the figure's DPLL(clauses, symbols, model).
  Status find_model() {
    while (!pacer_.should_stop(model_.take_work() + std::exchange(scoring_work_, 0),
                               {calls(), "calls"})) {
      count_call();
      if (model_.every_clause_is_true()) return Status::sat;
      if (model_.false_clause()) {
        if (!try_other_branch()) return Status::unsat;
      } else if (const auto pure = pure_symbols_ ? pure_symbols_->first() : std::nullopt) {
        call_with(*pure, Cause::pure_symbol);
      } else if (const auto unit = model_.first_unit()) {
        call_.unit_clause = unit->clause;
        call_with(unit->literal, Cause::unit_clause);
      } else {
        branch();
      }
    }
    return Status::unknown;
  }

  // Leaves a model for the next branch on a shown symbol. False if there is none.
  bool leave_model() {
    while (!untried_.empty() && untried_.back().first_unassigned >= shown_count_)
      untried_.pop_back();
    return try_other_branch();
  }

  const backtracking::PartialModel& model() const { return model_; }
  std::uint64_t calls() const { return call_.number; }

 private:
  using Cause = DpllCall::Cause;

  struct UntriedBranch {
    Literal literal;
    std::uint32_t trail_size;
    std::uint32_t first_unassigned;
  };

  void call_with(Literal literal, Cause cause) {
    model_.assign(literal);
    call_.literal = literal;
    call_.cause = cause;
  }

  void count_call() {
    using Finding = DpllCall::Finding;
    ++call_.number;
    if (!options_.on_call) return;
    call_.depth = model_.trail().size();
    call_.finding = model_.false_clause() ? Finding::false_clause : Finding::nothing_yet;
    if (model_.every_clause_is_true()) call_.finding = Finding::all_clauses_true;
    call_.false_clause = model_.false_clause().value_or(0);
    options_.on_call(call_);
  }

  void branch() {
    while (model_.is_assigned(order_[first_unassigned_])) ++first_unassigned_;
    Literal literal(order_[first_unassigned_]);
    if (scored_branching_) {
      const std::size_t end = first_unassigned_ < shown_count_ ? shown_count_ : order_.size();
      literal = scored_branching_->choose(std::span(order_).first(end).subspan(first_unassigned_));
      scoring_work_ = model_.clauses().literal_count() + order_.size();
    }
    if (options_.false_first) literal = ~literal;
    untried_.push_back(
        {~literal, static_cast<std::uint32_t>(model_.trail().size()), first_unassigned_});
    call_with(literal, Cause::first_branch);
  }

  bool try_other_branch() {
    if (untried_.empty()) return false;
    const UntriedBranch other = untried_.back();
    untried_.pop_back();
    model_.undo_to(other.trail_size);
    if (pure_symbols_) pure_symbols_->undo_to(other.trail_size);
    first_unassigned_ = other.first_unassigned;
    call_with(other.literal, Cause::second_branch);
    return true;
  }

  const DpllOptions& options_;
  backtracking::PartialModel model_;
  std::vector<Variable> order_;
  std::size_t shown_count_;
  std::uint32_t first_unassigned_ = 0;  // All before it in `order_` are assigned.
  std::optional<backtracking::PureSymbols> pure_symbols_;
  std::optional<backtracking::ScoredBranching> scored_branching_;
  std::vector<UntriedBranch> untried_;
  DpllCall call_;
  Pacer pacer_;
  std::uint64_t scoring_work_ = 0;
};

// The symbols of a projection, or all of the user's, each once and in the order of output.
std::vector<Variable> shown_symbols(const KB& kb,
                                    const std::optional<std::vector<Variable>>& projection) {
  std::vector<Variable> shown = kb.symbols().in_order();
  if (!projection) return shown;
  std::vector<bool> wanted(kb.variable_count());
  for (const Variable variable : *projection) {
    if (variable.index() >= wanted.size() || kb.symbols().is_helper(variable)) {
      throw Error("the projection has a variable that is no symbol of the KB");
    }
    wanted[variable.index()] = true;
  }
  std::erase_if(shown, [&wanted](Variable variable) { return !wanted[variable.index()]; });
  return shown;
}

// Counts the free symbols up by one, as a binary number. False once they have been all true.
bool next_completion(Assignment& model, std::span<const Variable> free) {
  for (const Variable variable : std::views::reverse(free)) {
    const bool was_true = model.is_true(variable);
    model.set(variable, !was_true);
    if (!was_true) return true;
  }
  return false;
}

}  // namespace

DpllResult dpll(const KB& kb, const DpllOptions& options, const Limits& limits) try {
  DpllSearch search(kb, options, kb.symbols().in_order(), limits);
  DpllResult result;
  result.status = search.find_model();
  if (result.status == Status::sat) result.model = search.model().completed();
  result.calls = search.calls();
  return result;
} catch (const Interrupted&) {
  return {};
}

ModelListResult for_each_model(const KB& kb, const std::function<bool(const Assignment&)>& visit,
                               const ModelListOptions& options, const Limits& limits) {
  if (options.search.pure_symbol) throw Error("the pure-symbol rule loses models");
  const std::vector<Variable> shown = shown_symbols(
      kb, options.projection ? options.projection : kb.symbols().counting().projection);
  std::optional<DpllSearch> prepared;
  try {
    prepared.emplace(kb, options.search, shown, limits);
  } catch (const Interrupted&) {
    return {};
  }
  DpllSearch& search = *prepared;
  Pacer pacer(limits);
  do {
    const Status status = search.find_model();
    if (status != Status::sat) return {status == Status::unsat, search.calls()};
    std::vector<Variable> free = shown;
    std::erase_if(free, [&](Variable variable) { return search.model().is_assigned(variable); });
    Assignment model = search.model().completed();
    do {
      // A visitor will want to check the model, which reads all of the KB.
      const bool stopped = pacer.should_stop(kb.literal_count() + 16 * model.size());
      if (stopped || !visit(model)) return {false, search.calls()};
    } while (next_completion(model, free));
  } while (search.leave_model());
  return {true, search.calls()};
}

}  // namespace satkit
