#include "reason/explain/probing/candidates.hpp"

#include <algorithm>

#include "core/memory/indexed.hpp"

namespace satkit {

Candidates::Candidates(const KB& kb, std::span<const Role> all_roles, Pacer& pacer) {
  std::vector<ClauseView> originals;
  PerVariable<Variable> images(kb.variable_count(), Variable(max_variables));
  std::uint32_t variable_count = 0;
  for (std::uint32_t source = 0; source < all_roles.size(); ++source) {
    if (!is_in_clash(all_roles[source])) continue;
    const Sentence sentence = kb.sentence(source);
    first_clauses.push_back(static_cast<std::uint32_t>(originals.size()));
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      pacer.throw_if_stopped(kb[clause].size() + 1);
      originals.push_back(kb[clause]);
      sentence_of.push_back(static_cast<std::uint32_t>(size()));
      for (const Literal literal : kb[clause]) {
        Variable& image = images[literal.variable()];
        if (image.index() == max_variables) image = Variable(variable_count++);
      }
    }
    roles.push_back(all_roles[source]);
    sources.push_back(source);
  }
  first_clauses.push_back(static_cast<std::uint32_t>(originals.size()));

  clauses = ClauseSet(variable_count);
  std::vector<Literal> image;
  for (const ClauseView original : originals) {
    pacer.throw_if_stopped(original.size() + 1);
    image.clear();
    for (const Literal literal : original) {
      image.emplace_back(images[literal.variable()], literal.is_positive());
    }
    std::ranges::sort(image);
    clauses.add({image.begin(), std::unique(image.begin(), image.end())});
  }
}

}  // namespace satkit
