#include "reason/explain/probing/candidates.hpp"

#include <algorithm>

#include "core/work/pacer.hpp"
#include "engines/cdcl/state/numbering.hpp"

namespace satkit {

Candidates::Candidates(const KB& kb, std::span<const Necessity> all_necessities,
                       const Limits& limits) {
  Pacer pacer(limits);
  std::vector<ClauseView> originals;
  cdcl::InnerNumbering numbering;
  for (std::uint32_t source = 0; source < all_necessities.size(); ++source) {
    if (all_necessities[source] > Necessity::undecided) continue;
    const Sentence sentence = kb.sentence(source);
    first_clauses.push_back(static_cast<std::uint32_t>(originals.size()));
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      pacer.throw_if_stopped(kb[clause].size() + 1);
      originals.push_back(kb[clause]);
      sentence_of.push_back(static_cast<std::uint32_t>(size()));
      for (const Literal literal : kb[clause]) {
        if (!numbering.find(literal)) numbering.add(literal.variable());
      }
    }
    necessities.push_back(all_necessities[source]);
    sources.push_back(source);
  }
  first_clauses.push_back(static_cast<std::uint32_t>(originals.size()));

  clauses = ClauseSet(numbering.inner_count());
  std::vector<Literal> image;
  for (const ClauseView original : originals) {
    pacer.throw_if_stopped(original.size() + 1);
    image.clear();
    for (const Literal literal : original) image.push_back(*numbering.find(literal));
    std::ranges::sort(image);
    clauses.add({image.begin(), std::unique(image.begin(), image.end())});
  }
}

}  // namespace satkit
