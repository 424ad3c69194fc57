#include "engines/local/repair.hpp"

#include <algorithm>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "core/work/pacer.hpp"

namespace satkit {
namespace {

// The work for each literal of the bounds: in all, and since the fewest constraints were broken.
constexpr std::uint64_t work_per_literal = 100;
constexpr std::uint64_t patience_per_literal = 8;
constexpr std::uint64_t tabu_tenure = 3;
constexpr double repair_noise = 0.01;

// The bounds, and the clauses without helpers of the other sentences, as counts to keep in range.
struct Constraints {
  ClauseSet literals;
  std::vector<CountRange> ranges;
};

Constraints constraints_of(const KB& kb, std::span<const StatedBound> bounds) {
  Constraints all{ClauseSet(kb.variable_count())};
  std::vector<bool> is_stated(kb.sentence_count());
  for (const StatedBound& bound : bounds) {
    all.literals.add(bound.literals);
    all.ranges.push_back(bound.range);
    is_stated[bound.sentence] = bound.is_whole_sentence;
  }
  const auto is_helper = [&](Literal one) { return kb.symbols().is_helper(one.variable()); };
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    if (is_stated[index]) continue;
    const Sentence sentence = kb.sentence(index);
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      if (std::ranges::any_of(kb[clause], is_helper)) continue;
      all.literals.add(kb[clause]);
      all.ranges.push_back({1, kb[clause].size()});
    }
  }
  return all;
}

class BoundRepair {
 public:
  BoundRepair(const Constraints& constraints, std::size_t variable_count, std::uint64_t seed,
              const Limits& limits)
      : constraints_(constraints),
        occurrences_(constraints.literals, limits),
        random_(seed),
        pacer_(limits),
        values_(variable_count, Truth::is_false),
        free_from_(variable_count),
        counts_(constraints.ranges.size()) {
    for (std::uint32_t index = 0; index < counts_.size(); ++index) {
      const ClauseView literals = constraints.literals[index];
      counts_[index] =
          static_cast<std::size_t>(std::ranges::count_if(literals, &Literal::is_negative));
      if (excess(index, counts_[index]) != 0) maybe_broken_.push_back(index);
    }
    broken_count_ = maybe_broken_.size();
  }

  std::optional<Assignment> run(std::uint64_t size) && {
    std::size_t fewest = SIZE_MAX;
    for (std::uint64_t end = 1; broken_count_ != 0 && work_ < end; ++step_) {
      if (broken_count_ < fewest) {
        fewest = broken_count_;
        end = std::min(work_ + patience_per_literal * size, work_per_literal * size);
      }
      const std::size_t place = random_.below(maybe_broken_.size());
      const std::uint32_t index = maybe_broken_[place];
      if (excess(index, counts_[index]) == 0) {
        maybe_broken_[place] = maybe_broken_.back();
        maybe_broken_.pop_back();
      } else if (const std::optional<Literal> literal = best_repair(index)) {
        make_true(*literal);
      }
    }
    return broken_count_ == 0 ? std::optional(std::move(values_)) : std::nullopt;
  }

 private:
  // How far the count is out of range.
  std::int64_t excess(std::uint32_t index, std::size_t count) const {
    const CountRange range = constraints_.ranges[index];
    return static_cast<std::int64_t>(count < range.least ? range.least - count
                                                         : count - std::min(count, range.most));
  }

  std::int64_t cost_of(Literal literal) {
    std::int64_t cost = 0;
    for (const std::uint32_t index : occurrences_[literal]) {
      cost += excess(index, counts_[index] + 1) - excess(index, counts_[index]);
    }
    for (const std::uint32_t index : occurrences_[~literal]) {
      cost += excess(index, counts_[index] - 1) - excess(index, counts_[index]);
    }
    work_ += occurrences_[literal].size() + occurrences_[~literal].size();
    return cost;
  }

  // Of the flips that move the count towards its range, the cheapest that undoes no recent one.
  std::optional<Literal> best_repair(std::uint32_t index) {
    const bool is_short = counts_[index] < constraints_.ranges[index].least;
    const bool is_random = random_.chance(repair_noise);
    const std::uint64_t work_before = work_++;
    std::optional<Literal> best;
    std::int64_t least = INT64_MAX;
    std::size_t ties = 0;
    for (const Literal member : constraints_.literals[index]) {
      const Literal literal = is_short ? member : ~member;
      if (values_.value(literal) == Truth::is_true || free_from_[literal.variable()] > step_)
        continue;
      const std::int64_t cost = is_random ? 0 : cost_of(literal);
      if (cost < least) ties = 0;
      least = std::min(least, cost);
      if (cost == least && random_.below(++ties) == 0) best = literal;
    }
    work_ += constraints_.literals[index].size();
    pacer_.throw_if_stopped(work_ - work_before);
    return best;
  }

  void make_true(Literal literal) {
    values_.make_true(literal);
    free_from_[literal.variable()] = step_ + 1 + tabu_tenure;
    const auto recount = [this](std::uint32_t index, std::size_t count) {
      const bool was_broken = excess(index, counts_[index]) != 0;
      const bool is_broken = excess(index, count) != 0;
      if (is_broken && !was_broken) maybe_broken_.push_back(index);
      broken_count_ = broken_count_ + (is_broken ? 1 : 0) - (was_broken ? 1 : 0);
      counts_[index] = count;
    };
    for (const std::uint32_t index : occurrences_[literal]) recount(index, counts_[index] + 1);
    for (const std::uint32_t index : occurrences_[~literal]) recount(index, counts_[index] - 1);
  }

  const Constraints& constraints_;
  Occurrences occurrences_;
  Random random_;
  Pacer pacer_;
  Assignment values_;
  PerVariable<std::uint64_t> free_from_;
  std::vector<std::size_t> counts_;
  std::vector<std::uint32_t> maybe_broken_;  // Every constraint that is broken, and some that were.
  std::size_t broken_count_ = 0;
  std::uint64_t step_ = 0;
  std::uint64_t work_ = 0;
};

// Gives the helpers the values that their clauses force. A sentence defines them in order, so few
// passes over its clauses do, which cost less than any propagator's lists would to build. Returns
// whether all clauses hold.
bool set_helpers(const KB& kb, Assignment& model, const Limits& limits) {
  constexpr int most_passes = 8;
  Pacer pacer(limits);
  for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
    if (kb.symbols().is_helper(Variable(index))) model.set(Variable(index), Truth::unassigned);
  }

  for (int pass = 0; pass < most_passes; ++pass) {
    bool all_hold = true;
    for (const ClauseView clause : kb) {
      pacer.throw_if_stopped(clause.size());
      const Truth value = model.value(clause);
      if (value == Truth::is_false) return false;
      if (value == Truth::is_true) continue;
      if (const std::optional<Literal> unit = model.unit_literal(clause)) {
        model.make_true(*unit);
      } else {
        all_hold = false;
      }
    }
    if (all_hold) return true;
  }
  return false;
}

}  // namespace

std::optional<Assignment> repair_stated_bounds(const KB& kb, std::span<const StatedBound> bounds,
                                               std::uint64_t seed, const Limits& limits) {
  if (bounds.empty()) return std::nullopt;
  std::size_t stated_size = 0;
  for (const StatedBound& bound : bounds) stated_size += bound.literals.size();
  // Where bounds are a small part, the engines for clauses do as well.
  if (16 * stated_size < kb.literal_count()) return std::nullopt;
  const Constraints constraints = constraints_of(kb, bounds);
  std::optional<Assignment> model =
      BoundRepair(constraints, kb.variable_count(), seed, limits).run(stated_size);
  if (!model || !set_helpers(kb, *model, limits)) return std::nullopt;
  for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
    if (model->value(Variable(index)) == Truth::unassigned) model->set(Variable(index), false);
  }
  return model;
}

}  // namespace satkit
