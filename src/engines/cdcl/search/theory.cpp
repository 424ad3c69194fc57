// How search takes in what a theory implies. Its antecedents become learnt clauses of the worst
// LBD, so the next reduction forgets those that no conflict has used.

#include <utility>

#include "engines/cdcl/search/search.hpp"

namespace satkit::cdcl {

void CdclSearch::connect(Theory& theory, std::vector<Variable> variables) {
  theory_ = &theory;
  theory_variables_ = std::move(variables);
}

// Returns whether the theory had anything to say.
bool CdclSearch::consult_theory() {
  theory_values_.clear();
  for (const Variable variable : theory_variables_) {
    theory_values_.push_back(trail_.value(Literal(variable)));
  }
  theory_clauses_.clear();
  statistics_.ticks += theory_->propagate(theory_values_, theory_clauses_);
  for (std::size_t index = 0; index < theory_clauses_.size(); ++index) {
    buffer_.clear();
    for (const Literal outer : theory_clauses_[index]) {
      const Literal literal(theory_variables_[outer.variable().index()], outer.is_positive());
      if (trail_.fixed_value(literal) != Truth::is_false) buffer_.push_back(literal);
    }
    if (buffer_.size() < 2) {
      insert(buffer_);
      break;  // That may have undone what the other clauses rest on.
    }
    adopt(buffer_);
  }
  return theory_clauses_.size() > 0;
}

// All literals of the clause are false, but for one at most.
void CdclSearch::adopt(std::span<Literal> clause) {
  order_for_watching(clause);
  const Antecedent antecedent = database_.attach(clause, static_cast<std::uint32_t>(clause.size()));
  if (!trail_.is_false(clause[0])) {
    assert_literal(clause[0], trail_.level(clause[1]), antecedent);
  } else {
    resolve({clause[0], antecedent});
  }
}

}  // namespace satkit::cdcl
