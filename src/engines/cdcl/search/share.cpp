// How search trades clauses with other engines.

#include "engines/cdcl/search/search.hpp"

namespace satkit::cdcl {

namespace {

// Puts another engine's clause into this one's variables, without its false literals. Returns
// whether it is of any use here.
bool translate_shared(const Database& database, ClauseView clause, std::vector<Literal>& inner) {
  inner.clear();
  for (const Literal outer : clause) {
    const std::optional<Literal> literal = database.numbering.find(outer);
    if (!literal || database.variables[literal->variable()].eliminated) return false;
    const Truth value = database.trail.fixed_value(*literal);
    if (value == Truth::is_true) return false;
    if (value == Truth::unassigned) inner.push_back(*literal);
  }
  return true;
}

}  // namespace

void CdclSearch::connect(Exchange* exchange) {
  exchange_ = exchange;
  database_.on_finding = nullptr;
  if (exchange == nullptr) return;
  database_.on_finding = [this](ClauseView clause, std::uint32_t lbd) { offer(clause, lbd); };
}

void CdclSearch::offer(ClauseView clause, std::uint32_t lbd) {
  if (clause.size() > exchange_->longest_clause()) return;
  traded_.clear();
  for (const Literal literal : clause) {
    if (!database_.numbering.is_shared(literal.variable())) return;
    traded_.push_back(database_.numbering.outer(literal));
  }
  exchange_->offer(traded_, lbd);
}

void CdclSearch::trade_clauses() {
  // Stable search restarts too seldom for that to be the only occasion.
  const std::uint64_t most_wait = tuning_.short_schedules ? 3 : 30;
  next_trade_ = statistics_.conflicts + most_wait;
  const std::uint32_t fixed_count = trail_.level() == 0 ? trail_.size() : trail_.start(1);
  for (; offered_fixed_ < fixed_count; ++offered_fixed_) {
    const Literal fixed = trail_[offered_fixed_];
    if (!database_.numbering.is_shared(fixed.variable())) continue;
    exchange_->offer_fixed(database_.numbering.outer(fixed));
  }
  while (!database_.is_refuted()) {
    const std::optional<std::uint32_t> lbd = exchange_->take(traded_);
    if (!lbd) return;
    const bool is_useful = translate_shared(database_, traded_, buffer_);
    if (is_useful) {
      ++statistics_.imported;
      if (buffer_.size() > 1 && buffer_.size() < traded_.size()) database_.proof.add(buffer_);
      insert(buffer_, lbd);
    }
    if (traded_.size() > 1 && (!is_useful || buffer_.size() < traded_.size())) {
      database_.proof.remove_outer(traded_);
    }
  }
}

void CdclSearch::note_simplified() {
  if (exchange_ == nullptr || !database_.is_attached || database_.is_refuted()) return;
  exchange_->note_simplified(database_.free_count());
  next_trade_ = 0;
}

}  // namespace satkit::cdcl
