#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "reason/count/search/counter.hpp"

namespace satkit::counting {

/// Finds the components by reading the open clauses. Each lies within the segments of the one that
/// it came from, so a deep search needs no more memory.
class ClauseSplitter final : public Splitter {
 public:
  ClauseSplitter(CountProblem& problem, const LearningPropagator& propagator,
                 PerVariable<double> priorities, bool drops_blocked, const Limits& limits);

  Component whole() const override;
  /// The smallest comes last, so that one without a model is met before much is spent.
  void split(const Component& whole, std::vector<Component>& components, Product& product) override;
  /// Its variables and longer clauses, which fix all that is left of its clauses, as Thurley saw.
  const Key* key_of(const Component& component) override;
  bool has_lasting_keys() const override { return true; }
  /// The variable whose priority, demand and activity are highest together. The last two are
  /// VSADS (Sang, Beame and Kautz), with short clauses weighted as Jeroslow and Wang do.
  Literal choose(const Component& component) override;

 private:
  // Variables and longer clauses are numbered together, as items. A binary clause is open just if
  // both its variables are, so seen from one of them it goes by the other's number.
  using Item = std::uint32_t;
  struct Binary {
    Literal first;
    Literal second;
  };
  // Two clauses of a variable whose resolvent is no tautology.
  using ResolvablePair = std::pair<Item, Item>;

  void index_occurrences(const Limits& limits);
  ClauseView clause_of(Item item) const { return longer_clauses_[item - variable_count_]; }
  bool is_open(Item item) const { return stamps_[item] == stamp_; }

  void open_variables(Segment& variables, Product& product);
  void open_longer_clauses(Segment& longer);
  void drop_blocked_variables(const Component& rest);
  bool has_witness(Variable variable) const {
    return is_open(witnesses_[variable].first) && is_open(witnesses_[variable].second);
  }
  ClauseView others_in(const Literal& occurrence) const;
  bool find_witness(Variable variable);
  void drop(Variable variable);

  std::uint32_t root_of(std::uint32_t index);
  void join_by_clauses(Component& rest);
  void measure_parts(Component& rest, Product& product);
  template <typename Entry, typename First>
  void distribute(Segment Component::* member, const Component& rest, std::vector<Entry>& row,
                  std::vector<Entry>& scratch, First variable_of);
  void count_lone_clause(const Component& part, Product& product);

  CountProblem& problem_;
  const LearningPropagator& propagator_;
  const Truth* values_;
  PerVariable<double> priorities_;
  std::uint32_t variable_count_;
  ClauseSet longer_clauses_;

  std::vector<Binary> binaries_;
  struct Longer {
    Item item;
    std::uint32_t anchor;  // The index of one of its unassigned variables.
  };
  std::vector<Longer> longer_;
  std::vector<Variable> variable_scratch_;
  std::vector<Binary> binary_scratch_;
  std::vector<Longer> longer_scratch_;

  std::vector<std::uint32_t> stamps_;  // By item.
  std::uint32_t stamp_ = 0;
  std::vector<std::uint32_t> parents_;  // Of each variable, in a forest of disjoint sets.
  std::vector<std::uint32_t> part_of_;
  std::vector<Component> parts_;
  std::vector<Literal> open_literals_;
  Number satisfying_;
  PerLiteral<std::uint32_t> demands_;  // How much the open clauses need each literal.

  // For each literal's code that is not counted, its clauses as literals: a binary one as its other
  // literal, and a longer one as the true literal of its item.
  ClauseSet occurrences_;
  PerVariable<ResolvablePair> witnesses_;
  std::vector<Variable> suspects_;
  PerLiteral<std::uint8_t> marks_;

  Key key_;
};

}  // namespace satkit::counting
