#include "reason/optimize/walk/cost_counters.hpp"

#include <algorithm>
#include <utility>

#include "core/work/pacer.hpp"

namespace satkit::maxsat {

CostCounters::CostCounters(const CostProblem& problem, Cost upper, Sums sums, const Limits& limits)
    : clauses_(sums == Sums::as_stated ? problem.stated().variable_count
                                       : problem.hard().variable_count()) {
  Pacer pacer(limits);
  const bool is_stated = sums == Sums::as_stated;
  const std::size_t count =
      is_stated ? problem.stated().clauses.size() : problem.hard().clause_count();
  for (std::size_t index = 0; index < count; ++index) {
    pacer.throw_if_stopped(32);
    add_hard(is_stated ? problem.stated().clauses[index] : problem.hard()[index]);
  }
  if (is_stated) {
    for (const LinearCap& cap : problem.stated().caps) add_sum(cap);
  }

  Cost total = 0;
  for (const bool is_hard : {true, false}) {
    first_soft_ = static_cast<std::uint32_t>(clauses_.size());
    for (std::size_t index = 0; index < problem.soft().size(); ++index) {
      if ((problem.weight(index) >= upper) != is_hard) continue;
      clauses_.add(problem.soft()[index]);
      if (!is_hard) total += costs_.emplace_back(problem.weight(index));
    }
  }
  // Small weights are scaled up, so that a part of one can be added.
  const double scale = total < Cost{1} << 40 ? 16 : 0x1p56 / static_cast<double>(total);
  for (const Cost cost : costs_) {
    soft_weights_.push_back(
        std::max<Score>(1, static_cast<Score>(static_cast<double>(cost) * scale)));
  }
  if (total != 0)
    mean_soft_weight_ = static_cast<double>(total) * scale / static_cast<double>(costs_.size());
  occurrences_.emplace(clauses_, limits);
  states_.resize(clauses_.size());
  false_hard_ = local::IndexSet(clauses_.size() + sums_.size());
  false_soft_ = local::IndexSet(clauses_.size());
  work_ = 8 * clauses_.literal_count();
}

void CostCounters::add_hard(ClauseView clause) {
  std::vector<Literal>& literals = remedies_;
  literals.assign(clause.begin(), clause.end());
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  is_hopeless_ |= literals.empty();
  if (std::ranges::adjacent_find(literals, {}, &Literal::variable) == literals.end())
    clauses_.add(literals);
}

void CostCounters::add_sum(const LinearCap& cap) {
  if (cap.terms.empty()) return;
  sum_uses_.resize(clauses_.variable_count());
  double total = 0;
  for (const auto& [literal, weight] : cap.terms) {
    sum_uses_[literal.variable()].push_back(
        {static_cast<std::uint32_t>(sums_.size()), weight, literal});
    total += static_cast<double>(weight);
  }
  sums_.push_back({cap, unit * static_cast<double>(cap.terms.size()) / total});
}

void CostCounters::assign(const Assignment& values) {
  values_ = values;
  gains_.assign(clauses_.variable_count(), {});
  false_hard_.clear();
  false_soft_.clear();
  cost_ = 0;
  for (std::uint32_t clause = 0; clause < clauses_.size(); ++clause) {
    ClauseState& state = states_[clause] = {is_soft(clause) ? soft_weight(clause) : unit};
    for (const Literal literal : clauses_[clause]) {
      if (!values_.is_true(literal)) continue;
      ++state.true_count;
      state.true_variables ^= literal.variable().index();
    }
    if (state.true_count == 0) set_false(clause, true);
    if (state.true_count == 1) credit(Variable(state.true_variables), clause, -state.weight);
  }
  auto constraint = static_cast<std::uint32_t>(clauses_.size());
  for (SumState& sum : sums_) {
    sum.total = 0;
    for (const auto& [literal, weight] : sum.cap.terms)
      sum.total += values_.is_true(literal) ? weight : 0;
    credit_sum(sum, sum.weight = 1);
    false_hard_.set(constraint++, violation(sum, sum.total) != 0);
  }
  work_ += clauses_.literal_count() + gains_.size() + 16;
}

void CostCounters::credit(Variable variable, std::uint32_t clause, Score amount) {
  (is_soft(clause) ? gains_[variable].soft : gains_[variable].hard) += amount;
  if (amount > 0) risen_.push_back(variable);
}

void CostCounters::credit_clause(std::uint32_t clause, Score amount) {
  for (const Literal literal : clauses_[clause]) credit(literal.variable(), clause, amount);
  work_ += 2 + clauses_[clause].size();
}

void CostCounters::set_false(std::uint32_t clause, bool is_false) {
  credit_clause(clause, is_false ? states_[clause].weight : -states_[clause].weight);
  local::IndexSet& set = is_soft(clause) ? false_soft_ : false_hard_;
  is_false ? set.add(clause) : set.remove(clause);
  if (is_soft(clause))
    cost_ += is_false ? costs_[clause - first_soft_] : -costs_[clause - first_soft_];
}

CostCounters::Score CostCounters::violation(const SumState& sum, std::uint64_t total) {
  if (total <= sum.cap.most) return 0;
  const std::uint64_t off = total - sum.cap.most;
  return std::max<Score>(1, static_cast<Score>(static_cast<double>(off) * sum.units_per_weight));
}

// Adds the sum's part of each gain, at this weight. It has none while no one flip can break it.
void CostCounters::credit_sum(const SumState& sum, Score weight) {
  const Score now = violation(sum, sum.total);
  if (now == 0 && sum.cap.most - sum.total >= sum.cap.terms.front().weight) return;
  for (const LinearTerm& term : sum.cap.terms) {
    const std::uint64_t after =
        values_.is_true(term.literal) ? sum.total - term.weight : sum.total + term.weight;
    const Score amount = weight * (now - violation(sum, after));
    gains_[term.literal.variable()].hard += amount;
    if (amount > 0) risen_.push_back(term.literal.variable());
  }
  work_ += 2 * sum.cap.terms.size();
}

void CostCounters::flip(Variable variable) {
  const Literal made_true(variable, !values_.is_true(variable));
  const std::span<const SumUse> uses =
      sums_.empty() ? std::span<const SumUse>() : sum_uses_[variable];
  for (const SumUse& use : uses) credit_sum(sums_[use.sum], -sums_[use.sum].weight);
  values_.make_true(made_true);
  for (const SumUse& use : uses) {
    SumState& sum = sums_[use.sum];
    sum.total = use.literal == made_true ? sum.total + use.weight : sum.total - use.weight;
    credit_sum(sum, sum.weight);
    false_hard_.set(static_cast<std::uint32_t>(clauses_.size()) + use.sum,
                    violation(sum, sum.total) != 0);
  }

  for (const std::uint32_t clause : (*occurrences_)[made_true]) {
    ClauseState& state = states_[clause];
    if (state.true_count == 0) {
      set_false(clause, false);
      credit(variable, clause, -state.weight);
    } else if (state.true_count == 1) {
      credit(Variable(state.true_variables), clause, state.weight);
    }
    ++state.true_count;
    state.true_variables ^= variable.index();
  }
  for (const std::uint32_t clause : (*occurrences_)[~made_true]) {
    ClauseState& state = states_[clause];
    --state.true_count;
    state.true_variables ^= variable.index();
    if (state.true_count == 0) {
      credit(variable, clause, state.weight);
      set_false(clause, true);
    } else if (state.true_count == 1) {
      credit(Variable(state.true_variables), clause, -state.weight);
    }
  }
  work_ += 8 + 2 * ((*occurrences_)[made_true].size() + (*occurrences_)[~made_true].size());
}

void CostCounters::add_weight(std::uint32_t constraint, Score amount) {
  if (constraint >= clauses_.size()) {
    SumState& sum = sums_[constraint - clauses_.size()];
    sum.weight += amount;
    return credit_sum(sum, amount);
  }
  if (!is_soft(constraint)) amount *= unit;
  states_[constraint].weight += amount;
  credit_clause(constraint, amount);
}

void CostCounters::smooth_soft_weights() {
  for (std::uint32_t clause = first_soft_; clause < clauses_.size(); ++clause) {
    ClauseState& state = states_[clause];
    const Score excess = (state.weight - soft_weight(clause) + 1) / 2;
    state.weight -= excess;
    if (state.true_count == 0) credit_clause(clause, -excess);
    if (state.true_count == 1) credit(Variable(state.true_variables), clause, excess);
  }
  work_ += 2 * costs_.size();
}

ClauseView CostCounters::remedies(std::uint32_t constraint) {
  if (constraint < clauses_.size()) return clauses_[constraint];
  const SumState& sum = sums_[constraint - clauses_.size()];
  remedies_.clear();
  for (const LinearTerm& term : sum.cap.terms) {
    if (values_.is_true(term.literal)) remedies_.push_back(~term.literal);
  }
  work_ += sum.cap.terms.size();
  return remedies_;
}

}  // namespace satkit::maxsat
