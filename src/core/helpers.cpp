#include "core/helpers.hpp"

#include <algorithm>

namespace satkit {

std::vector<Variable> inherited_helpers(const KB& kb) {
  std::vector<Variable> helpers;
  if (kb.symbols().helper_count() == 0) return helpers;
  const auto note = [&](Variable variable) {
    if (kb.symbols().is_helper(variable)) helpers.push_back(variable);
  };
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (sentence.formula != nullptr) {
      for (const Variable variable : sentence.formula->variables()) note(variable);
    } else {
      for (const Literal literal : kb[sentence.first_clause]) note(literal.variable());
    }
  }
  for (const Objective& objective : kb.objectives()) {
    for (const Variable variable : objective.variables()) note(variable);
  }
  std::sort(helpers.begin(), helpers.end());
  helpers.erase(std::unique(helpers.begin(), helpers.end()), helpers.end());
  return helpers;
}

}  // namespace satkit
