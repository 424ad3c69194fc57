#include "engines/cdcl/state/arena.hpp"

#include <new>

#include "satkit/error.hpp"

namespace satkit::cdcl {

ClauseRef Arena::add(ClauseView literals) {
  constexpr std::size_t most_words = INT32_MAX;  // A `RefOrLiteral` needs one bit for itself.
  const std::size_t needed = std::size_t{used_} + words_for(0) + literals.size();
  if (needed >= most_words) throw Error("the solver's clauses take more than its limit of 8 GiB");
  if (needed * word_size > block_.size()) block_.resize((needed + needed / 2 + 256) * word_size);

  auto* const clause = new (address(used_))
      StoredClause{.length = static_cast<std::uint32_t>(literals.size()), .resume = 2};
  std::copy(literals.begin(), literals.end(), clause->begin());
  const ClauseRef ref{used_};
  used_ = static_cast<std::uint32_t>(needed);
  return ref;
}

void Arena::shorten(ClauseRef ref, std::uint32_t size) {
  StoredClause& clause = (*this)[ref];
  std::fill(clause.begin() + size, clause.end(), Literal::from_code(0));
  clause.length = size;
  clause.resume = 2;
  clause.lbd = std::min<std::uint32_t>(clause.lbd, size - 1);
  first_waste_ = std::min(first_waste_, ref);
}

}  // namespace satkit::cdcl
