#include "textbook/walksat/walk_clauses.hpp"

#include <algorithm>

#include "core/memory/block.hpp"

namespace satkit::local {

Assignment Values::to_assignment() const {
  Assignment assignment(size());
  for (std::uint32_t index = 0; index < size(); ++index) {
    assignment.make_true(true_literal(Variable(index)));
  }
  return assignment;
}

Values random_values(std::size_t variable_count, Random& random) {
  Values values(variable_count);
  for (std::uint32_t index = 0; index < variable_count; ++index) {
    values.make_true(Literal(Variable(index), random.coin()));
  }
  return values;
}

WalkClauses::WalkClauses(const ClauseSet& clauses, const Limits& limits)
    : clauses_(&clauses), occurrences_(clauses, limits) {
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    longest_clause_ = std::max(longest_clause_, clauses[index].size());
  }
  for (std::uint32_t code = 0; code < 2 * variable_count(); ++code) {
    most_occurrences_ = std::max(most_occurrences_, clauses_with(Literal::from_code(code)).size());
  }
  if (clause_count() > 0 && longest_clause_ * clause_count() == literal_count()) {
    literals_ = clauses[0].data();
    common_length_ = longest_clause_;
  }
}

void WalkClauses::move_to_huge_pages() const {
  if (clause_count() == 0) return;
  ask_for_huge_pages(std::as_bytes(std::span(clause(0).data(), literal_count())), HugePages::now);
  ask_for_huge_pages(
      std::as_bytes(std::span(clauses_with(Literal::from_code(0)).data(), literal_count())),
      HugePages::now);
}

}  // namespace satkit::local
