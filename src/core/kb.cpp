#include "satkit/kb.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/clause_set.hpp"
#include "core/memory/all_or_nothing.hpp"
#include "core/memory/growth.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

std::size_t variables_needed(ClauseView clause) {
  return clause.empty() ? 0 : std::size_t{std::ranges::max(clause).variable().index()} + 1;
}

void require_room_in_kb(std::size_t literal_count, std::size_t clause_count) {
  if (literal_count > max_literals || clause_count > max_literals) [[unlikely]] {
    throw Error(fmt::format("the KB is past the limit of {} literals or clauses", max_literals));
  }
}

}  // namespace

// Here and in `add_sentence` the symbols grow last, as that cannot be taken back.
void KB::add_clause(ClauseView clause, std::size_t line) {
  const std::size_t needed = variables_needed(clause);
  const auto add = [&] {
    if (!continues_last_run(line)) start_run(line, no_formula);
    store(clause);
    if (needed > symbols_.size()) symbols_.extend_to(needed);
  };
  all_or_nothing(add, runs_, literals_, clause_ends_);
  ++sentence_count_;
}

void KB::add_sentence(Formula formula, std::span<const Clause> clauses, std::size_t line) {
  const std::vector<Variable> variables = formula.variables();
  std::size_t needed = variables.empty() ? 0 : std::size_t{variables.back().index()} + 1;
  for (const Clause& clause : clauses) needed = std::max(needed, variables_needed(clause));
  const auto add = [&] {
    start_run(line, static_cast<std::uint32_t>(formulas_.size()));
    formulas_.push_back(std::move(formula));
    for (const Clause& clause : clauses) store(clause);
    if (needed > symbols_.size()) symbols_.extend_to(needed);
  };
  all_or_nothing(add, runs_, formulas_, literals_, clause_ends_);
  ++sentence_count_;
}

// The symbols have all of its variables already.
void KB::add_encoded(Formula formula, const ClauseSet& clauses, std::size_t line) {
  const auto add = [&] {
    start_run(line, static_cast<std::uint32_t>(formulas_.size()));
    formulas_.push_back(std::move(formula));
    require_room_in_kb(literals_.size() + clauses.literal_count(), clause_count() + clauses.size());
    grow_ahead(literals_, clauses.literal_count());
    grow_ahead(clause_ends_, clauses.size());
    auto end = static_cast<std::uint32_t>(literals_.size());
    literals_.insert(literals_.end(), clauses.literals().begin(), clauses.literals().end());
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      clause_ends_.push_back(end += static_cast<std::uint32_t>(clauses[index].size()));
    }
  };
  all_or_nothing(add, runs_, formulas_, literals_, clause_ends_);
  ++sentence_count_;
}

void KB::reserve(std::size_t clause_count, std::size_t literal_count) {
  clause_ends_.reserve(clause_count);
  literals_.reserve(literal_count);
}

void KB::set_origin(const Origin& origin) {
  if (origin == this->origin(sentence_count_)) return;
  // Copied first, as the origin may be a view of this KB's own.
  const std::string text = std::string(origin.label).append(origin.bindings);
  const auto add = [&] {
    if (files_.empty() || files_.back() != origin.file) files_.push_back(std::string(origin.file));
    origins_.push_back({origin_text_.size(), static_cast<std::uint32_t>(origin.label.size()),
                        static_cast<std::uint32_t>(files_.size() - 1),
                        static_cast<std::uint32_t>(sentence_count_)});
    origin_text_ += text;
  };
  all_or_nothing(add, files_, origins_);
}

Origin KB::origin(std::size_t sentence) const {
  const bool is_last = origins_.empty() || origins_.back().first_sentence <= sentence;
  const auto next =
      is_last ? origins_.end()
              : std::ranges::upper_bound(origins_, sentence, {}, &OriginRun::first_sentence);
  if (next == origins_.begin()) return {};
  const OriginRun& run = next[-1];
  const std::size_t end = is_last ? origin_text_.size() : next->text_start;
  const auto text = std::string_view(origin_text_).substr(run.text_start, end - run.text_start);
  return {files_[run.file], text.substr(0, run.label_size), text.substr(run.label_size)};
}

void KB::add_passage(std::string text, std::size_t first_sentence) {
  const std::size_t first_free = passages_.empty() ? 0 : passages_.back().end_sentence;
  if (first_sentence < first_free || first_sentence > sentence_count_) {
    throw Error("a passage must start at a sentence that no other passage gave");
  }
  passages_.push_back({std::move(text), first_sentence, sentence_count_});
}

void KB::add_objective(Objective objective) {
  const std::vector<Variable> variables = objective.variables();
  if (!variables.empty()) symbols_.extend_to(std::size_t{variables.back().index()} + 1);
  const auto wishes = std::ranges::find(objectives_, Objective::Kind::wishes, &Objective::kind);
  if (objective.kind() != Objective::Kind::wishes || wishes == objectives_.end()) {
    objectives_.push_back(std::move(objective));
    return;
  }
  Objective all = *wishes;
  all.add_constant({objective.constant(), objective.decimals()});
  for (std::size_t index = 0; index < objective.size(); ++index) {
    const Objective::Term term = objective[index];
    all.add({term.weight, objective.decimals()}, term.to_formula(), term.line, term.origin);
  }
  *wishes = std::move(all);
}

void KB::add_wish(Objective::Weight weight, Formula wish, std::size_t line) {
  const std::vector<Variable> variables = wish.variables();
  if (!variables.empty()) symbols_.extend_to(std::size_t{variables.back().index()} + 1);
  const auto wishes = std::ranges::find(objectives_, Objective::Kind::wishes, &Objective::kind);
  Objective first(Objective::Kind::wishes);
  (wishes != objectives_.end() ? *wishes : first)
      .add(weight, std::move(wish), line, origin(sentence_count_));
  if (first.size() != 0) objectives_.push_back(std::move(first));
}

void KB::store(ClauseView clause) {
  require_room_in_kb(literals_.size() + clause.size(), clause_count() + 1);
  // Growing would move a clause that is a view of this KB's own.
  Clause copy;
  if (literals_.size() + clause.size() > literals_.capacity()) {
    copy = Clause(clause);
    clause = copy;
  }
  for (const Literal literal : clause) literals_.push_back(literal);
  clause_ends_.push_back(static_cast<std::uint32_t>(literals_.size()));
}

bool KB::continues_last_run(std::size_t line) const {
  if (runs_.empty() || runs_.back().formula != no_formula) return false;
  const Run& run = runs_.back();
  if (run.first_line == 0) return line == 0;
  return line == run.first_line + (sentence_count_ - run.first_sentence);
}

void KB::start_run(std::size_t line, std::uint32_t formula) {
  runs_.push_back({line, static_cast<std::uint32_t>(sentence_count_),
                   static_cast<std::uint32_t>(clause_count()), formula});
}

std::size_t KB::end_clause_of(std::size_t run) const {
  return run + 1 < runs_.size() ? runs_[run + 1].first_clause : clause_count();
}

Sentence KB::sentence(std::size_t index) const {
  if (index >= sentence_count_) throw Error(fmt::format("the KB has no sentence {}", index));
  const auto run = std::ranges::upper_bound(runs_, index, {}, &Run::first_sentence) - 1;
  if (run->formula != no_formula) {
    return {run->first_line, &formulas_[run->formula], run->first_clause,
            end_clause_of(static_cast<std::size_t>(run - runs_.begin()))};
  }
  const std::size_t offset = index - run->first_sentence;
  const std::size_t clause = run->first_clause + offset;
  return {run->first_line == 0 ? 0 : run->first_line + offset, nullptr, clause, clause + 1};
}

Truth KB::value(const Assignment& assignment) const {
  Truth result = Truth::is_true;
  for (std::size_t index = 0; index < runs_.size() && result != Truth::is_false; ++index) {
    const Run& run = runs_[index];
    if (run.formula != no_formula) {
      result = std::min(result, formulas_[run.formula].value(assignment));
      continue;
    }
    for (std::size_t clause = run.first_clause; clause < end_clause_of(index); ++clause) {
      result = std::min(result, assignment.value((*this)[clause]));
    }
  }
  return result;
}

}  // namespace satkit
