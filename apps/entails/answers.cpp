#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "entails/command.hpp"
#include "entails/notes.hpp"

namespace satkit::app {
namespace {

// A file's name would pass for a symbol. Only a bare word that names a file may well be one, and so
// may a name with a dot that names none, unless it is all that is asked about.
Formula parse_typed_formula(const std::string& text, Symbols& symbols,
                            const EntailsCommand& command) {
  const std::string option = command.equivalent.empty() ? "--valid" : "--equivalent";
  std::error_code ignored;
  const bool is_file =
      std::filesystem::exists(text, ignored) && !std::filesystem::is_directory(text, ignored);
  const bool is_like_path = text.find_first_of("./") != std::string::npos;
  const Diagnostic doubt{
      .severity = Diagnostic::Severity::warning,
      .file = "entails",
      .cause = fmt::format("{0} takes a formula, but {1} {2} a file; to pass a formula that it "
                           "holds, write {0} \"$(cat {1})\"",
                           option, text, is_file ? "is" : "looks like the name of")};
  if (is_file && is_like_path) throw UsageError(doubt.cause);
  auto [formula, warnings] =
      parse_query(text, symbols, {option, command.queries.input.read.strict});
  print_warnings(warnings);
  const bool is_lone_name = command.equivalent.empty() && formula.size() == 1;
  if (!is_file && !(is_like_path && is_lone_name)) return std::move(formula);
  if (command.queries.input.read.strict) throw UsageError(doubt.cause);
  print_message(to_string(doubt));
  return std::move(formula);
}

// A formula is valid if the empty KB entails it.
Inquiry inquiry_without_kb(const EntailsCommand& command) {
  Inquiry inquiry;
  Symbols& symbols = inquiry.document.kb.symbols();
  if (command.equivalent.empty()) {
    inquiry.queries.push_back(
        {command.valid, parse_typed_formula(command.valid, symbols, command)});
    return inquiry;
  }
  Formula left = parse_typed_formula(command.equivalent[0], symbols, command);
  Formula both = iff(std::move(left), parse_typed_formula(command.equivalent[1], symbols, command));
  inquiry.queries.push_back({to_string(both, symbols), std::move(both)});
  return inquiry;
}

std::string meaning_without_kb(const EntailsCommand& command, Verdict verdict) {
  if (verdict == Verdict::unknown) return "";
  if (command.equivalent.empty()) {
    if (verdict == Verdict::entailed) return "valid: the formula is true in every world";
    return verdict == Verdict::refuted ? "not valid: the formula is false in every world"
                                       : "not valid: the formula is false in some worlds";
  }
  if (verdict == Verdict::entailed) return "equivalent: the formulas agree in every world";
  return verdict == Verdict::refuted ? "not equivalent: the formulas differ in every world"
                                     : "not equivalent: the formulas differ in some worlds";
}

ReasonerOptions reasoner_options(const EntailsCommand& command) {
  ReasonerOptions options = command.reasoning;
  if (command.trace) add_trace(options, command);
  return options;
}

class Answerer {
 public:
  Answerer(const EntailsCommand& command, Reasoner& reasoner, const Limits& limits)
      : command_(command), limits_(limits), reasoner_(reasoner) {}

  Exit answer_queries(const std::vector<Query>& queries, Verdicts& verdicts) {
    VerdictNotes overall;
    const bool facts_are_whole = !command_.facts || note_facts(overall);
    print(overall);
    for (const Query& query : queries) {
      if (limits_.reached()) break;
      if (command_.needs_no_kb()) {
        report_.remark(to_string(query.formula, kb_.symbols()));
      } else {
        verdicts.introduce(kb_, query);
      }
      const Explanation answer = command_.why ? reasoner_.why(query.formula, limits_)
                                              : Explanation{reasoner_.ask(query.formula, limits_)};
      keep_partial_answer();
      const VerdictNotes notes = notes_on(answer);
      keep_partial_answer();
      verdicts.add(kb_, query, answer, notes);
    }
    const Exit status = verdicts.finish(overall.members);
    return facts_are_whole ? status : Exit::unknown;
  }

  Exit answer_about_kb() {
    report_.show_kb(kb_);
    const Diagnosis diagnosis =
        command_.why ? reasoner_.why(limits_) : Diagnosis{reasoner_.model(limits_)};
    keep_partial_answer();
    const Status status = diagnosis.status;
    VerdictNotes notes;
    if (status == Status::unknown) note_size_limit(notes);
    if (diagnosis.clash) note_reason(*diagnosis.clash, notes);
    const bool facts_are_whole =
        !command_.facts || (status != Status::unknown && note_facts(notes));

    Answer answer{.result = diagnosis, .headline = notes.meaning, .members = notes.members};
    if (status == Status::sat) answer.headline = "satisfiable: the KB has a model";
    if (status == Status::unsat) answer.headline = "unsatisfiable: the KB has no model";
    // A model beside the facts would be taken for more of them.
    if (!command_.why && report_.format == OutputFormat::text) answer.result.model.reset();
    const bool facts_say_it_all = report_.quiet && report_.format == OutputFormat::text &&
                                  !command_.why && status != Status::unknown;
    begin_answer();
    if (!facts_say_it_all) report_.finish(kb_, answer);
    print(notes);
    return facts_are_whole ? report_.exit_status(status) : Exit::unknown;
  }

 private:
  VerdictNotes notes_on(const Explanation& answer) {
    VerdictNotes notes;
    if (command_.needs_no_kb()) notes.meaning = meaning_without_kb(command_, answer.verdict);
    if (answer.verdict == Verdict::unknown) note_size_limit(notes);
    if (answer.reason) note_reason(*answer.reason, notes);
    if (!command_.why || answer.verdict != Verdict::undetermined) return notes;
    if (report_.is_json()) {
      notes.members.add("supporting_model", worlds_.json(*answer.supporting_model));
      return notes;
    }
    // Full output has the counter-model in any case.
    if (report_.quiet)
      notes.lines.push_back(labelled("counter-model", worlds_.values(*answer.counter_model)));
    notes.lines.push_back(labelled("supporting model", worlds_.values(*answer.supporting_model)));
    return notes;
  }

  void note_reason(const Reason& reason, VerdictNotes& notes) const {
    if (report_.is_json()) {
      notes.members.merge(reason_json(kb_, reason, Numbers::hide, limits_));
    } else {
      notes.lines = reason_lines(kb_, reason, command_.queries.input.path(), limits_);
    }
  }

  // Returns whether all were found.
  bool note_facts(VerdictNotes& notes) {
    const Facts facts = reasoner_.facts(limits_);
    keep_partial_answer();
    if (facts.model) worlds_.check(*facts.model);
    if (report_.is_json()) {
      notes.members.merge(facts_json(facts, kb_.symbols()));
    } else {
      const ViewOptions& view = report_.view;
      const bool draws = !view.boards.empty() && facts.status != Status::unsat;
      notes.lines.push_back(facts_line(facts, kb_.symbols(), view));
      if (draws) {
        Assignment known(kb_.variable_count());
        for (const Literal fact : facts.literals) known.make_true(fact);
        notes.lines.push_back(ModelView(kb_.symbols(), view).boards_of_facts(known));
      }
    }
    return facts.complete;
  }

  // For an answer that is unknown.
  void note_size_limit(VerdictNotes& notes) const {
    if (limits_.reached()) return;
    notes.members.add("too_large", true);
    notes.meaning = fmt::format(
        "unknown: the resolvents are past the size limit of {}; raise --max-literals, or use "
        "--engine cdcl",
        counted(command_.reasoning.resolution.max_literals, "literal"));
  }

  // What was found in time is printed, however long that takes.
  void keep_partial_answer() const {
    if (limits_.reached()) begin_answer();
  }

  void print(const VerdictNotes& notes) const {
    for (const std::string& line : notes.lines) report_.detail(line);
  }

  const EntailsCommand& command_;
  const Report& report_ = command_.report;
  const Limits& limits_;
  Reasoner& reasoner_;
  const KB& kb_ = reasoner_.kb();
  CheckedModels worlds_{kb_};
};

}  // namespace

Exit answer(const EntailsCommand& command, Verdicts& verdicts, const Limits& limits) {
  Inquiry inquiry = command.needs_no_kb()
                        ? inquiry_without_kb(command)
                        : load_inquiry(command.queries, command.report.quiet, limits);
  if (inquiry.queries.empty() && !command.why && !command.facts) {
    throw UsageError(
        "there is no query; give a query file, --ask, --why, --facts, --fix or --interactive");
  }
  if (command.reasoning.method == ReasoningMethod::table) {
    refuse_oversize_table(inquiry.document.kb, "use --engine cdcl");
  }
  verdicts.expect(inquiry.queries);
  Document& document = inquiry.document;
  document.kb.symbols().show_aliases();
  Reasoner reasoner(std::move(document.kb), reasoner_options(command), limits);
  if (!command.needs_no_kb()) command.report.describe(reasoner.kb(), document.format);
  Answerer answerer(command, reasoner, limits);
  if (inquiry.queries.empty()) return answerer.answer_about_kb();
  return answerer.answer_queries(inquiry.queries, verdicts);
}

}  // namespace satkit::app
