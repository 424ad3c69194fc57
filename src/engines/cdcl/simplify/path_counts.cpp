#include "engines/cdcl/simplify/path_counts.hpp"

namespace satkit::cdcl {

template <typename Visit>
void PathCounts::for_each_neighbour(Variable variable, Visit visit) {
  Database& database = occurrences_.database();
  for (const bool value : {true, false}) {
    const auto refs = occurrences_.of(Literal(variable, value));
    database.statistics.ticks += 1 + refs.size();
    for (const ClauseRef ref : refs) {
      const StoredClause& clause = database.arena[ref];
      if (clause.size() > OccurrenceLists::longest_clause) continue;
      for (const Literal literal : clause) {
        if (literal.variable() != variable) visit(literal.variable());
      }
    }
  }
}

void PathCounts::start_from(Variable origin) {
  for (const Variable variable : reached_) paths_[variable] = {};
  reached_.clear();
  origin_ = origin;
}

PathCounts::Paths& PathCounts::paths_to(Variable variable) {
  Paths& paths = paths_[variable];
  if (paths.one_step == 0 && paths.two_steps == 0) reached_.push_back(variable);
  return paths;
}

void PathCounts::take_two_steps() {
  paths_.resize(occurrences_.database().variables.size());
  for_each_neighbour(origin_, [&](Variable next) { ++paths_to(next).one_step; });
  for (const Variable middle : std::vector(reached_)) {
    const std::uint32_t ways = paths_[middle].one_step;
    for_each_neighbour(middle, [&](Variable next) { paths_to(next).two_steps += ways; });
  }
}

std::uint64_t PathCounts::to(Variable end) {
  if (reached_.empty()) take_two_steps();
  if (paths_[end].three_steps == 0) {
    std::uint64_t& sum = paths_to(end).three_steps;
    for_each_neighbour(end, [&](Variable last) { sum += paths_[last].two_steps; });
  }
  return paths_[end].three_steps;
}

}  // namespace satkit::cdcl
