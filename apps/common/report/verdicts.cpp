#include "common/report/verdicts.hpp"

#include <utility>

#include "common/console.hpp"
#include "common/supervisor.hpp"

namespace satkit::app {
namespace {

// A query is shown in the KB's notation: as a list of clauses, where both are that.
std::string spelled_like(const KB& kb, const Formula& query) {
  if (kb.has_formulas()) return to_string(query, kb.symbols());
  const Formula::Node root = query.root();
  const bool is_conjunction = query.connective(root) == Connective::conjunction;
  std::string text;
  for (const Formula::Node part : is_conjunction ? query.operands(root) : std::span(&root, 1)) {
    const auto clause = query.as_clause(part);
    if (!clause) return to_string(query, kb.symbols());
    text.append(text.empty() ? "" : ", ").append(to_string(*clause, kb.symbols()));
  }
  return '[' + text + ']';
}

void check_world(const Query& query, const std::optional<Assignment>& world, bool query_value,
                 CheckedModels& worlds) {
  if (!world) return;
  worlds.check(*world);
  if (query.formula.value(*world) == to_truth(query_value)) return;
  throw Error("the solver's model gives the query the wrong value; this is a fault in satkit");
}

JsonObject bare_verdict_json(const std::string& query, const Entailment& entailment) {
  JsonObject object;
  object.add("query", query);
  if (answer_word(entailment) == "unknown") {
    object.add("entailed", nullptr);
  } else {
    object.add("entailed", entailment.verdict == Verdict::entailed);
  }
  return object.add("verdict", to_string(entailment.verdict));
}

std::string_view meaning(const Entailment& entailment) {
  switch (entailment.verdict) {
    case Verdict::entailed:
      return is_vacuous(entailment) ? "the KB has no model, so it entails everything"
                                    : "the query is true in every model of the KB";
    case Verdict::refuted:
      return "the query is false in every model of the KB, so its negation is entailed";
    case Verdict::undetermined:
      return "the query is true in some models of the KB and false in others";
    case Verdict::unknown:
      break;
  }
  if (entailment.counter_model) return "stopped before telling refuted from undetermined";
  return "stopped before an answer was found";
}

}  // namespace

void check_entailment(const Query& query, const Entailment& entailment, CheckedModels& worlds) {
  check_world(query, entailment.counter_model, false, worlds);
  check_world(query, entailment.supporting_model, true, worlds);
}

bool is_vacuous(const Entailment& entailment) {
  return entailment.verdict == Verdict::entailed && !entailment.supporting_model &&
         !entailment.cut_short;
}

std::string_view answer_word(const Entailment& entailment) {
  if (entailment.verdict == Verdict::entailed) return "true";
  return entailment.counter_model ? "false" : "unknown";
}

JsonObject verdict_json(const std::string& query, const Entailment& entailment,
                        CheckedModels& worlds) {
  JsonObject object = bare_verdict_json(query, entailment);
  if (entailment.counter_model) object.add("counter_model", worlds.json(*entailment.counter_model));
  if (is_vacuous(entailment)) object.add("kb_has_model", false);
  return object;
}

Verdicts::Verdicts(const Report& report, std::vector<std::string> asked)
    : report_(report), texts_(std::move(asked)) {}

void Verdicts::expect(const std::vector<Query>& queries) {
  const std::scoped_lock lock(mutex_);
  texts_.clear();
  for (const Query& query : queries) texts_.push_back(query.text);
}

void Verdicts::introduce(const KB& kb, const Query& query) const {
  if (report_.is_verbose() && !answered_.empty()) print_line("");
  if (answered_.empty() || kb.passages().empty()) report_.show_kb(kb);
  report_.remark(spelled_like(kb, query.formula));
}

void Verdicts::add(const KB& kb, const Query& query, const Entailment& entailment,
                   const VerdictNotes& notes) {
  if (!worlds_) {
    worlds_.emplace(kb);
    if (!report_.view.is_empty()) view_.emplace(kb.symbols(), report_.view);
    const std::scoped_lock lock(mutex_);
    names_ = names_member(kb.symbols());
  }
  check_entailment(query, entailment, *worlds_);
  if (answered_.size() + 1 >= texts_.size()) begin_answer();

  const bool is_json = report_.is_json();
  JsonObject object;
  if (is_json) object = verdict_json(query.text, entailment, *worlds_);
  object.merge(notes.members);
  {
    const std::scoped_lock lock(mutex_);
    record(entailment, std::move(object));
  }
  if (is_json) return;

  report_.remark(notes.meaning.empty()
                     ? labelled(to_string(entailment.verdict), meaning(entailment))
                     : notes.meaning);
  if (const std::optional<Assignment>& model = entailment.counter_model) {
    if (view_) {
      report_.remark("counter-model:");
      report_.detail(view_->text(*model));
    } else if (!report_.quiet) {
      report_.remark(labelled("counter-model", worlds_->values(*model)));
    }
    if (report_.grid_columns != 0)
      report_.detail(worlds_->text().grid(*model, report_.grid_columns));
  }
  for (const std::string& line : notes.lines) report_.detail(line);
}

void Verdicts::record(const Entailment& entailment, JsonObject object) {
  answered_.push_back(std::move(object));
  any_unknown_ |= entailment.verdict == Verdict::unknown;
  if (entailment.counter_model && !first_counter_model_) {
    const bool is_needed = report_.format == OutputFormat::competition;
    first_counter_model_ = is_needed ? worlds_->text().value_lines(*entailment.counter_model) : "";
  }
  if (!report_.is_json()) report_.detail(answer_word(entailment));
}

Exit Verdicts::finish(const JsonObject& members, const JsonObject& stats) {
  begin_answer();
  const std::scoped_lock lock(mutex_);
  while (answered_.size() < texts_.size()) {
    record({}, bare_verdict_json(texts_[answered_.size()], {}));
  }

  Status status = any_unknown_ || answered_.empty() ? Status::unknown : Status::unsat;
  if (first_counter_model_) status = Status::sat;
  if (report_.is_json()) {
    JsonObject all;
    if (answered_.empty()) all.add("status", to_string(status));
    Report::print_json(all.add("queries", answered_).merge(names_).merge(members), stats);
  } else if (report_.format == OutputFormat::competition) {
    Report::print_status_line(status);
    if (first_counter_model_) print_line(*first_counter_model_);
  } else if (answered_.empty()) {
    print_line("unknown");
  }
  return report_.exit_status(status);
}

}  // namespace satkit::app
