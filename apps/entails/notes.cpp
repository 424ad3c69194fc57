#include "entails/notes.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"
#include "core/text/wording.hpp"

namespace satkit::app {
namespace {

std::vector<std::string> names_of(ClauseView literals, const Symbols& symbols) {
  std::vector<std::string> names;
  for (const Literal literal : literals)
    names.push_back((literal.is_negative() ? "-" : "") + symbols.plain_name(literal.variable()));
  return names;
}

JsonObject step_json(const ResolutionStep& step, const KB& kb, const Reason& reason) {
  const Symbols& symbols = reason.refutation->symbols;
  JsonObject object;
  object.add("number", step.number).add("clause", names_of(step.clause, symbols));
  if (const auto& parents = step.parents) {
    object.add("left", parents->left).add("right", parents->right);
    return object.add("symbol", symbols.plain_name(parents->pivot));
  }
  if (step.source == kb.sentence_count()) return object.add("assumed", name_of(reason.hypothesis));
  return object.merge(citation_json(kb, step.source));
}

// Spelling out a long refutation takes longer than finding it, so it ends with the limits too. A
// short one that was found in time is always given.
bool is_too_late(std::size_t steps_done, const Limits& limits) {
  constexpr std::size_t steps_between_checks = 4096;
  return (steps_done + 1) % steps_between_checks == 0 && limits.reached();
}

JsonObject steps_json(const KB& kb, const Reason& reason, const Limits& limits) {
  const Refutation& refutation = *reason.refutation;
  JsonObject object;
  std::vector<JsonObject> steps;
  while (steps.size() < refutation.steps.size() && !is_too_late(steps.size(), limits)) {
    steps.push_back(step_json(refutation.steps[steps.size()], kb, reason));
  }
  if (refutation.ending == Refutation::Ending::complete &&
      steps.size() == refutation.steps.size()) {
    object.add("steps", steps);
  } else {
    object.add("steps", nullptr)
        .add("too_large", refutation.ending == Refutation::Ending::too_large);
  }
  if (refutation.length != 0) object.add("step_count", refutation.length);
  return object;
}

std::string heading_of(const Reason& reason) {
  const bool is_entailed = reason.hypothesis == Hypothesis::negated_query;
  if (reason.sentences.empty()) {
    return fmt::format("no sentence is needed: the query is {} in every world", is_entailed);
  }
  std::string_view words = is_entailed ? "because" : "its negation follows from";
  if (reason.hypothesis == Hypothesis::none) words = "these sentences clash";
  return fmt::format("{}{}:", words, reason.minimal ? "" : may_not_be_minimal);
}

constexpr std::size_t screenful = 40;

std::string heading_of(const Refutation& refutation) {
  if (refutation.ending == Refutation::Ending::stopped)
    return "no steps: stopped before they were found";
  if (refutation.ending == Refutation::Ending::too_large) {
    return "no steps: the refutation is past --max-literals, " +
           (refutation.length == 0 ? "and was not finished"
                                   : "with " + counted(refutation.length, "step"));
  }
  const std::vector<ResolutionStep>& steps = refutation.steps;
  if (steps.size() <= screenful) return "steps:";
  const auto given = static_cast<std::size_t>(
      std::ranges::count_if(steps, [](const ResolutionStep& step) { return !step.parents; }));
  return fmt::format("steps: {} in all, {} and {}", steps.size(), counted(given, "given clause"),
                     counted(steps.size() - given, "resolution"));
}

// A terminal gets a screenful at most: how the refutation begins and ends.
void add_step_lines(const KB& kb, const Reason& reason, std::string_view main_path,
                    const Limits& limits, std::vector<std::string>& lines) {
  const std::size_t heading = lines.size();
  lines.push_back(heading_of(*reason.refutation));
  const std::vector<ResolutionStep>& steps = reason.refutation->steps;
  const bool is_cut = steps.size() > 2 * screenful && isatty(STDOUT_FILENO) != 0;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    if (is_cut && index == screenful / 4) {
      const std::size_t skipped = steps.size() - 3 * screenful / 4;
      lines.push_back(fmt::format("     ... {} more; a pager or a file gets them all", skipped));
      index += skipped;
    }
    if (is_too_late(index, limits)) {
      lines.resize(heading);
      return lines.push_back(heading_of(Refutation{Refutation::Ending::stopped}));
    }
    const ResolutionStep& step = steps[index];
    const bool is_sentence = !step.parents && step.source < kb.sentence_count();
    lines.push_back(
        step_line(step, reason.refutation->symbols,
                  is_sentence ? citation(kb, step.source, main_path) : name_of(reason.hypothesis)));
  }
}

}  // namespace

std::string name_of(Hypothesis hypothesis) {
  return hypothesis == Hypothesis::negated_query ? "negated query" : "query";
}

std::string step_line(const ResolutionStep& step, const Symbols& symbols, std::string_view origin) {
  const std::string start =
      fmt::format("{:>3}. {:<26}", step.number, to_string(step.clause, symbols));
  if (!step.parents) return fmt::format("{}  {}", start, origin);
  return fmt::format("{}  from {} and {} on {}", start, step.parents->left, step.parents->right,
                     spelling_of(step.parents->pivot, symbols));
}

std::string argument_line(const Reason& reason) {
  if (reason.hypothesis == Hypothesis::none) return reason.argument;
  return fmt::format("with the query {}, {}", reason.hypothesis == Hypothesis::query,
                     reason.argument);
}

std::string facts_line(const Facts& facts, const Symbols& symbols, const ViewOptions& view) {
  if (facts.status == Status::unsat) return "the KB has no model, so it entails every literal";
  const std::vector<Literal> shown = ModelView(symbols, {view.patterns}).shown(facts.literals);
  return labelled(facts.complete ? "facts" : "facts (stopped early, so there may be more)",
                  wording::listed(shown, " ", symbols, shown.size()));
}

std::vector<std::string> reason_lines(const KB& kb, const Reason& reason,
                                      std::string_view main_path, const Limits& limits) {
  std::vector<std::string> lines = cited_lines(heading_of(reason), kb, reason.sentences, main_path);
  if (!reason.argument.empty()) lines.push_back(argument_line(reason));
  if (reason.refutation) add_step_lines(kb, reason, main_path, limits, lines);
  return lines;
}

JsonObject reason_json(const KB& kb, const Reason& reason, Numbers numbers, const Limits& limits) {
  JsonObject object;
  object.add("because", sentences_json(kb, reason.sentences, numbers))
      .add("minimal", reason.minimal);
  if (!reason.argument.empty()) object.add("argument", argument_line(reason));
  if (reason.refutation) object.merge(steps_json(kb, reason, limits));
  return object;
}

JsonObject facts_json(const Facts& facts, const Symbols& symbols) {
  if (facts.status == Status::unsat) return JsonObject().add("kb_has_model", false);
  return JsonObject()
      .add("facts", names_of(facts.literals, symbols))
      .add("complete", facts.complete);
}

}  // namespace satkit::app
