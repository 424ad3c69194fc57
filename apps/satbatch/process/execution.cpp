#include "satbatch/process/execution.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <fmt/format.h>

#include "core/text/strings.hpp"

namespace satkit::batch {
namespace {

// Such as `flips: 12`, after which anything may follow a blank.
void note_count(std::string_view item, SolverEffort& effort) {
  const std::size_t colon = item.find(':');
  if (colon == std::string_view::npos) return;
  const std::string_view name = item.substr(0, colon);
  item.remove_prefix(std::min(item.find_first_not_of(' ', colon + 1), item.size()));
  const auto count = parse_number<std::uint64_t>(item.substr(0, item.find(' ')));
  if (!count) return;
  if (name == "DPLL_calls") effort.calls = count;
  if (name == "flips") effort.flips = count;
  if (name == "conflicts") effort.conflicts = count;
}

}  // namespace

ProcessRunner::Sink keep_start(std::string& text) {
  constexpr std::size_t most_kept = 1000;
  return [&text](std::string_view bytes) { text += bytes.substr(0, most_kept - text.size()); };
}

Execution execute(ProcessRunner& runner, const std::vector<std::string>& arguments,
                  const ProcessLimits& limits, const KB& kb, const std::stop_token& stop) {
  Execution run;
  SolverOutputParser parser({.variable_count = kb.variable_count(),
                             .on_comment =
                                 [&run](std::string_view comment) {
                                   for (const std::string_view item : split(comment, ", "))
                                     note_count(item, run.effort);
                                 },
                             .kb = &kb});
  const auto parse = [&parser](std::string_view bytes) { parser.feed(bytes); };
  run.end = runner.run(arguments, limits, parse, keep_start(run.complaint), stop);
  run.output = parser.finish();
  return run;
}

namespace {

Status answer_by_exit(const ProcessEnd& end) {
  if (end.cause != ProcessEnd::Cause::exit) return Status::unknown;
  if (end.code == 10 || end.code == 30) return Status::sat;
  return end.code == 20 ? Status::unsat : Status::unknown;
}

bool ended_well(const ProcessEnd& end) {
  return end.cause == ProcessEnd::Cause::exit &&
         (end.code == 0 || answer_by_exit(end) != Status::unknown);
}

bool tells_of_no_memory(std::string_view complaint) {
  constexpr std::array signs{"bad_alloc", "ut of memory", "ut-of-memory", "annot allocate memory"};
  return std::ranges::any_of(
      signs, [&](const char* sign) { return complaint.find(sign) != std::string_view::npos; });
}

RunOutcome judge_failure(const Execution& run) {
  const ProcessEnd& end = run.end;
  if (end.cause == ProcessEnd::Cause::time_limit) return {RunStatus::timeout};
  if (end.cause == ProcessEnd::Cause::memory_limit) return {RunStatus::memout};
  RunOutcome outcome{RunStatus::crash, false, describe_end(end, run.complaint)};
  // Exit status 1 is how solvers refuse their input or options.
  if (end.cause == ProcessEnd::Cause::exit && (end.code == 1 || end.code == status_not_started)) {
    outcome.status = RunStatus::error;
  }
  if (tells_of_no_memory(run.complaint)) outcome.status = RunStatus::memout;
  return outcome;
}

RunOutcome judge_model(const SolverOutput& output, const KB& kb) {
  if (!output.model) return {RunStatus::sat, false, "no model was printed"};
  const std::optional<ModelFault> fault = find_model_fault(kb, *output.model);
  if (fault) return {RunStatus::wrong, false, fault->cause};
  const CheckedCost cost = check_cost(kb, *output.model, output.costs);
  if (!cost.fault.empty()) return {RunStatus::wrong, false, cost.fault};
  return {RunStatus::sat, true};
}

// Some local searches print values and no `s` line, whether the values are a model or not.
RunOutcome judge_silence(const SolverOutput& output, const KB& kb) {
  if (output.status) return {RunStatus::unknown};
  if (output.model && !output.fault && !find_model_fault(kb, *output.model)) {
    return judge_model(output, kb);
  }
  return {RunStatus::unknown, false, "no answer was printed"};
}

}  // namespace

std::string describe_end(const ProcessEnd& end, std::string_view complaint) {
  constexpr std::size_t longest_quote = 200;
  if (end.cause == ProcessEnd::Cause::time_limit) return "out of time";
  if (end.cause == ProcessEnd::Cause::memory_limit) return "out of memory";
  const std::string text = end.cause == ProcessEnd::Cause::signal
                               ? fmt::format("signal {} ({})", end.code, strsignal(end.code))
                               : fmt::format("exit status {}", end.code);
  complaint.remove_prefix(std::min(complaint.find_first_not_of(" \r\n"), complaint.size()));
  complaint = complaint.substr(0, std::min(complaint.find('\n'), longest_quote));
  return complaint.empty() ? text : text + ": " + printable(complaint);
}

Status answer_of(const Execution& run) {
  return run.output.status.value_or(answer_by_exit(run.end));
}

std::string cost_of(const Execution& run, const KB& kb) {
  const SolverOutput& output = run.output;
  const std::span<const Objective> objectives = kb.objectives();
  std::vector<std::string> texts = output.costs;
  if (output.model) {
    texts.clear();
    for (const Objective& objective : objectives)
      texts.push_back(objective.to_string(objective.value(*output.model)));
  }
  if (texts.size() != objectives.size()) return std::string(Row::unknown_cost);
  std::string cost;
  for (std::size_t rank = 0; rank < texts.size(); ++rank) {
    std::string& text = texts[rank];
    if (objectives[rank].kind() == Objective::Kind::maximize && text != "0") {
      text.starts_with('-') ? text.erase(0, 1) : text.insert(0, "-");
    }
    cost += (rank == 0 ? "" : " ") + printable(text);
  }
  return cost;
}

bool claims_optimum(const Execution& run) {
  return run.output.claims_optimum || run.end.code == 30;
}

RunOutcome judge(const Execution& run, const KB& kb) {
  const bool is_odd_optimum = run.end.code == 30 && kb.objectives().empty();
  if (!ended_well(run.end) || is_odd_optimum) return judge_failure(run);
  const Status answer = answer_of(run);
  if (answer == Status::unknown) return judge_silence(run.output, kb);
  if (const auto& fault = run.output.fault) {
    return {RunStatus::wrong, false, fmt::format("output line {}: {}", fault->line, fault->cause)};
  }
  if (run.end.code != 0 && answer != answer_by_exit(run.end)) {
    return {
        RunStatus::wrong, false,
        fmt::format("exit status {} contradicts the answer {}", run.end.code, to_string(answer))};
  }
  return answer == Status::sat ? judge_model(run.output, kb) : RunOutcome{RunStatus::unsat};
}

}  // namespace satkit::batch
