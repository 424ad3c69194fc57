// How search trades clauses with other engines.

#include "engines/cdcl/search/search.hpp"

namespace satkit::cdcl {

namespace {

// Puts another engine's clause into this one's variables, without its false literals. Returns
// whether it is of any use here.
bool translate_shared(const Database& database, std::vector<Literal>& clause) {
  std::size_t kept = 0;
  for (const Literal outer : clause) {
    const std::optional<Literal> literal = database.numbering.find(outer);
    if (!literal || database.variables[literal->variable()].eliminated) return false;
    const Truth value = database.trail.fixed_value(*literal);
    if (value == Truth::is_true) return false;
    if (value == Truth::unassigned) clause[kept++] = *literal;
  }
  clause.resize(kept);
  return true;
}

}  // namespace

void CdclSearch::offer_learnt_clause() {
  if (analyzer_.clause().size() > exchange_->longest_clause()) return;
  buffer_.clear();
  for (const Literal literal : analyzer_.clause()) {
    if (!database_.numbering.is_callers(literal.variable())) return;
    buffer_.push_back(database_.numbering.outer(literal));
  }
  exchange_->offer(buffer_, analyzer_.lbd());
}

void CdclSearch::import_clauses() {
  while (!database_.is_refuted() && exchange_->take(buffer_)) {
    if (!translate_shared(database_, buffer_)) continue;
    ++statistics_.imported;
    insert(buffer_, static_cast<std::uint32_t>(buffer_.size() - 1));
  }
}

}  // namespace satkit::cdcl
