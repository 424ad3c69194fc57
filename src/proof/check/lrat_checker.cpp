#include "proof/check/lrat_checker.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace satkit::drat {

void NumberedClauses::add(std::int64_t number, ClauseView clause) {
  const ClauseId id = store_.add(clause);
  store_.set_label(id, static_cast<std::uint32_t>(added_++));
  if (const auto place = static_cast<std::uint64_t>(number); place < 16 * added_ + (1 << 20)) {
    if (place >= table_.size()) table_.resize(place + 1, ClauseId::none);
    table_[place] = id;
  } else {
    hashed_[number] = id;
  }
  if (!occurrences_.empty()) list_occurrences(id);
}

bool NumberedClauses::remove(std::int64_t number) {
  const ClauseId id = find(number);
  if (id == ClauseId::none) return false;
  if (hashed_.empty() || hashed_.erase(number) == 0) {
    table_[static_cast<std::size_t>(number)] = ClauseId::none;
  }
  store_.set(id, Flag::deleted);
  garbage_ += static_cast<std::size_t>(store_.after(id)) - static_cast<std::size_t>(id);
  const std::size_t live = static_cast<std::size_t>(store_.end()) - garbage_;
  if (garbage_ > live + table_.size() / 4 + occurrences_.size()) collect_garbage();
  return true;
}

void NumberedClauses::collect_garbage() {
  ClauseStore kept;
  const auto move = [&](ClauseId& id) {
    const std::uint32_t label = store_.label(id);
    id = kept.add(store_[id]);
    kept.set_label(id, label);
  };
  for (ClauseId& id : table_) {
    if (id != ClauseId::none) move(id);
  }
  for (auto& [number, id] : hashed_) move(id);
  store_ = std::move(kept);
  garbage_ = 0;
  occurrences_.clear();
}

std::span<const ClauseId> NumberedClauses::occurrences(Literal literal) {
  if (occurrences_.empty()) {
    for (ClauseId id{}; id != store_.end(); id = store_.after(id)) list_occurrences(id);
  }
  if (literal.code() >= occurrences_.size()) occurrences_.resize(literal.code() + 1);
  std::erase_if(occurrences_[literal],
                [this](ClauseId id) { return store_.is(id, Flag::deleted); });
  return occurrences_[literal];
}

void NumberedClauses::list_occurrences(ClauseId id) {
  for (const Literal literal : store_[id]) {
    if (literal.code() >= occurrences_.size()) occurrences_.resize(literal.code() + 1);
    occurrences_[literal].push_back(id);
  }
}

std::int64_t NumberedClauses::number_of(ClauseId id) const {
  for (const auto& [number, hashed] : hashed_) {
    if (hashed == id) return number;
  }
  return std::ranges::find(table_, id) - table_.begin();
}

LratChecker::LratChecker(const KB& kb, bool traces_core, const Limits& limits)
    : pacer_(limits),
      loader_(kb),
      traces_core_(traces_core),
      input_count_(kb.clause_count()),
      is_used_(kb.clause_count()) {
  for (std::size_t index = 0; index < kb.clause_count() && !is_refuted_; ++index) {
    if (pacer_.should_stop(kb[index].size() + 1, {index, "clauses read"})) throw Interrupted();
    loader_.load(kb[index]);
    keep_loaded(static_cast<std::int64_t>(index) + 1);
    is_used_[index] = is_refuted_;
  }
}

void LratChecker::take(const WrittenStep& step) {
  const std::size_t work = 1 + step.literals.size() + 4 * step.hints.size();
  if (pacer_.should_stop(work, {++statistics_.steps, "steps read"})) throw Interrupted();
  if (is_refuted_) return;
  if (step.kind == StepKind::addition) return add(step);
  for (const std::int64_t number : step.hints) {
    if (!clauses_.remove(number)) ++statistics_.unmatched_deletions;
  }
}

void LratChecker::add(const WrittenStep& step) {
  if (step.id == 0 || clauses_.find(step.id) != ClauseId::none) {
    throw ProofFault(
        fmt::format("the number {} is not free for a new clause; is this a proof of another KB?",
                    step.id),
        ProofCheck::Outcome::invalid_step);
  }
  loader_.load(step.literals);
  is_open_.resize(2 * loader_.numbering().size(), 1);
  ++statistics_.checked_steps;
  if (!loader_.is_tautology()) justify(step.hints);
  if (traces_core_) use_ends_.push_back(uses_.size());
  keep_loaded(step.id);
}

void LratChecker::keep_loaded(std::int64_t number) {
  clauses_.add(number, loader_.clause());
  is_refuted_ = loader_.clause().empty();
}

void LratChecker::justify(Hints hints) {
  for (const Literal literal : loader_.clause()) {
    is_open_[literal] = 0;
    falsified_.push_back(literal);
  }
  if (!propagate(hints)) {
    if (loader_.clause().empty()) reject("its hints reach no conflict");
    justify_resolvents(hints);
    ++statistics_.rat_steps;
  }
  backtrack(0);
}

// A partner of the pivot needs no hints if the assumptions make it true in another way.
void LratChecker::justify_resolvents(Hints hints) {
  const Literal pivot = loader_.clause().front();
  const std::size_t assumed = falsified_.size();
  const bool names_partners = !hints.empty();
  hinted_partners_.clear();
  while (!hints.empty()) {
    const std::int64_t number = -hints.front();
    const ClauseId partner = clauses_.find(number);
    if (partner == ClauseId::none) reject(fmt::format("there is no clause {}", number));
    hinted_partners_.push_back(partner);
    hints = hints.subspan(1);
    if (assume_false(clauses_.store()[partner], ~pivot) && !propagate(hints)) {
      reject(fmt::format("the hints for its resolvent with clause {} reach no conflict", number));
    }
    backtrack(assumed);
    while (!hints.empty() && hints.front() > 0) hints = hints.subspan(1);
  }
  std::ranges::sort(hinted_partners_);
  for (const ClauseId partner : clauses_.occurrences(~pivot)) {
    if (std::ranges::binary_search(hinted_partners_, partner)) continue;
    const ClauseView clause = clauses_.store()[partner];
    if (std::ranges::count(clause, pivot) == 0 && assume_false(clause, ~pivot)) {
      reject(names_partners ? fmt::format("it has no hints for its resolvent with clause {}",
                                          clauses_.number_of(partner))
                            : "its hints reach no conflict");
    }
    backtrack(assumed);
  }
}

// Returns false if a literal is true.
bool LratChecker::assume_false(ClauseView clause, Literal except) {
  for (const Literal literal : clause) {
    if (literal == except) continue;
    if (is_open_[~literal] == 0) return false;
    if (std::exchange(is_open_[literal], 0) != 0) falsified_.push_back(literal);
  }
  return true;
}

// Follows the hints up to the next negative one, and takes them off. True at a conflict.
bool LratChecker::propagate(Hints& hints) {
  const ClauseStore& store = clauses_.store();
  // Looking all up first lets their clauses be fetched side by side.
  chain_.clear();
  for (const std::int64_t number : hints) {
    if (number < 0) break;
    const ClauseId id = clauses_.find(number);
    if (id == ClauseId::none) reject(fmt::format("there is no clause {}", number));
    store.prefetch(id);
    chain_.push_back(id);
  }
  hints = hints.subspan(chain_.size());

  std::uint8_t* const is_open = is_open_.data();
  for (const ClauseId id : chain_) {
    std::uint32_t open_count = 0;
    std::uint32_t code_sum = 0;
    for (const Literal literal : store[id]) {
      open_count += is_open[literal.code()];
      code_sum += is_open[literal.code()] * literal.code();
    }
    note_use(id);
    if (open_count == 0) return true;
    if (open_count > 1)
      reject(fmt::format("its hint {} is no unit clause at that point", clauses_.number_of(id)));
    const Literal falsified = ~Literal::from_code(code_sum);
    if (std::exchange(is_open[falsified.code()], 0) != 0) falsified_.push_back(falsified);
  }
  return false;
}

void LratChecker::backtrack(std::size_t trail_size) {
  std::uint8_t* const is_open = is_open_.data();
  for (const Literal literal : ClauseView(falsified_).subspan(trail_size))
    is_open[literal.code()] = 1;
  falsified_.resize(trail_size);
}

inline void LratChecker::note_use(ClauseId id) {
  const std::uint32_t label = clauses_.store().label(id);
  if (traces_core_) {
    uses_.push_back(label);
  } else if (label < input_count_) {
    is_used_[label] = true;
  }
}

void LratChecker::trace_core() {
  if (use_ends_.empty()) return;
  is_used_.resize(input_count_ + use_ends_.size());
  is_used_.back() = true;
  for (std::size_t lemma = use_ends_.size(); lemma-- > 0;) {
    if (!is_used_[input_count_ + lemma]) continue;
    for (std::size_t use = lemma == 0 ? 0 : use_ends_[lemma - 1]; use < use_ends_[lemma]; ++use) {
      is_used_[uses_[use]] = true;
    }
  }
}

ProofCheck LratChecker::finish() {
  if (!is_refuted_) {
    return {.cause = fmt::format("the proof ends at step {} without the empty clause",
                                 statistics_.steps),
            .statistics = statistics_};
  }
  trace_core();
  ProofCheck check{.outcome = ProofCheck::Outcome::verified, .statistics = statistics_};
  for (std::size_t index = 0; index < input_count_; ++index) {
    if (!is_used_[index]) continue;
    ++check.statistics.core_clauses;
    if (traces_core_) check.core.push_back(index);
  }
  return check;
}

void LratChecker::reject(const std::string& cause) const {
  const ClauseView clause = loader_.clause();
  const std::string name = clause.empty()
                               ? "the empty clause"
                               : "the clause " + loader_.numbering().spell(clause, clause.front());
  throw ProofFault(fmt::format("{} is not shown: {}", name, cause),
                   ProofCheck::Outcome::invalid_step);
}

}  // namespace satkit::drat
