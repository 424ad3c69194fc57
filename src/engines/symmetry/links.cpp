#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/symmetry/simplified_formula.hpp"

namespace satkit::symmetry {
namespace {

// Variable elimination (BVE) of two kinds of link: a splitting variable joins two pieces of a long
// clause, and an AMO helper joins binary clauses.
class LinkRemover {
 public:
  LinkRemover(const ClauseSet& clauses, EarnedBudget& budget)
      : clauses_(clauses),
        budget_(budget),
        occurrences_(clauses, budget.limits()),
        is_amo_helper_(clauses.variable_count()),
        has_amo_helper_(clauses.size()),
        stamps_(2 * clauses.variable_count()),
        is_taken_(clauses.size()),
        result_(clauses.variable_count()) {}

  ClauseSet run() {
    find_amo_helpers();
    if (!eliminate_amo_helpers()) {
      result_.clear();
      has_amo_helper_.assign(has_amo_helper_.size(), false);
    }
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) {
      if (!is_taken_[index] && !has_amo_helper_[index]) join(index);
    }
    return std::move(result_);
  }

 private:
  static Literal other_of(ClauseView binary, Literal literal) {
    return binary[binary[0] == literal ? 1 : 0];
  }

  void find_amo_helpers() {
    for (std::uint32_t index = 0; index < is_amo_helper_.size(); ++index) {
      const Literal literal{Variable(index)};
      budget_.spend(20);
      if (!is_amo_helper(literal) && !is_amo_helper(~literal)) continue;
      is_amo_helper_[literal.variable()] = true;
      for (const Literal side : {literal, ~literal}) {
        for (const std::uint32_t clause : occurrences_[side]) has_amo_helper_[clause] = true;
      }
    }
  }

  // Whether its variable is in binary clauses alone, but perhaps for one that defines it as an
  // "or". That one has only tautologies for resolvents.
  bool is_amo_helper(Literal literal) {
    const auto is_binary = [&](std::uint32_t index) { return clauses_[index].size() == 2; };
    const std::span<const std::uint32_t> own = occurrences_[literal];
    const std::span<const std::uint32_t> opposed = occurrences_[~literal];
    const auto longer = std::ranges::find_if_not(own, is_binary);
    if (!std::ranges::all_of(opposed, is_binary)) return false;
    if (longer == own.end()) return true;
    const ClauseView definition = clauses_[*longer];
    if (definition.size() != opposed.size() + 1 || !std::all_of(longer + 1, own.end(), is_binary)) {
      return false;
    }
    ++stamp_;
    for (const Literal member : definition) stamps_[member] = stamp_;
    return std::ranges::all_of(opposed, [&](std::uint32_t index) {
      return stamps_[~other_of(clauses_[index], ~literal)] == stamp_;
    });
  }

  // Returns false if that takes too many clauses.
  bool eliminate_amo_helpers() {
    const std::size_t size = clauses_.literal_count();
    const std::size_t most_steps = std::min(20 * size, 1'000'000 + size);
    std::size_t steps = 0;
    for (std::uint32_t code = 0; code < stamps_.size() && steps <= most_steps; ++code) {
      const Literal literal = Literal::from_code(code);
      if (!is_amo_helper_[literal.variable()]) steps += resolve_from(literal);
    }
    return steps <= most_steps;
  }

  // Adds the clauses of `first` that resolution on AMO helpers gives, and returns the steps taken.
  std::size_t resolve_from(Literal first) {
    ++stamp_;
    std::size_t steps = 0;
    for (pending_.assign(1, first); !pending_.empty();) {
      const Literal literal = pending_.back();
      pending_.pop_back();
      budget_.spend(5 * occurrences_[literal].size());
      for (const std::uint32_t index : occurrences_[literal]) {
        const ClauseView clause = clauses_[index];
        if (clause.size() != 2) continue;
        const Literal other = other_of(clause, literal);
        if (!is_amo_helper_[other.variable()] && literal == first) continue;
        ++steps;
        if (std::exchange(stamps_[other], stamp_) == stamp_) continue;
        if (is_amo_helper_[other.variable()]) {
          pending_.push_back(~other);
        } else if (other == first) {
          result_.add(Clause{first});
        } else if (first.variable() < other.variable()) {
          result_.add(Clause{first, other});
        }
      }
    }
    return steps;
  }

  bool is_splitting(Literal literal) const {
    return std::ranges::all_of(std::array{literal, ~literal}, [&](Literal side) {
      const std::span<const std::uint32_t> indices = occurrences_[side];
      return indices.size() == 1 && clauses_[indices[0]].size() > 2 && !has_amo_helper_[indices[0]];
    });
  }

  // Pieces that form a tree resolve to one clause. Around a cycle the links can satisfy them all.
  void join(std::uint32_t first) {
    ++stamp_;
    std::size_t link_ends = 0;
    bool is_tautology = false;
    pending_.clear();
    pieces_.assign(1, first);
    is_taken_[first] = true;
    for (std::size_t next = 0; next < pieces_.size(); ++next) {
      budget_.spend(8 * clauses_[pieces_[next]].size());
      for (const Literal literal : clauses_[pieces_[next]]) {
        if (is_splitting(literal)) {
          ++link_ends;
          const std::uint32_t piece = occurrences_[~literal][0];
          if (!is_taken_[piece]) pieces_.push_back(piece);
          is_taken_[piece] = true;
        } else if (std::exchange(stamps_[literal], stamp_) != stamp_) {
          is_tautology |= stamps_[~literal] == stamp_;
          pending_.push_back(literal);
        }
      }
    }
    if (!is_tautology && link_ends < 2 * pieces_.size()) result_.add(pending_);
  }

  const ClauseSet& clauses_;
  EarnedBudget& budget_;
  Occurrences occurrences_;
  PerVariable<bool> is_amo_helper_;
  std::vector<bool> has_amo_helper_;  // For each clause.
  PerLiteral<std::uint32_t> stamps_;  // Equal to `stamp_` where the current walk has been.
  std::uint32_t stamp_ = 0;
  std::vector<bool> is_taken_;
  std::vector<std::uint32_t> pieces_;
  std::vector<Literal> pending_;
  ClauseSet result_;
};

}  // namespace

ClauseSet without_links(const ClauseSet& clauses, EarnedBudget& budget) {
  return LinkRemover(clauses, budget).run();
}

}  // namespace satkit::symmetry
