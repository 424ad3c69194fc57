#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "satsolve/options.hpp"
#include "satsolve/proof_files.hpp"

namespace satkit::app {
namespace {

Answer answer_from(SolveResult result, std::uint64_t seed) {
  Answer answer;
  answer.remarks = result.reason;
  if (!result.reason.empty()) answer.members.add("reason", result.reason.front());
  if (result.engine) {
    answer.remarks.push_back(labelled("engine", to_string(*result.engine)));
    answer.stats.add("engine", to_string(*result.engine));
  }
  std::string counts;
  const SolveStatistics& totals = result.statistics;
  for (const auto& [name, count] : {std::pair("conflicts", totals.conflicts),
                                    {"decisions", totals.decisions},
                                    {"propagations", totals.propagations},
                                    {"restarts", totals.restarts},
                                    {"nodes", totals.nodes},
                                    {"flips", totals.flips}}) {
    answer.stats.add(name, count);
    if (count != 0) counts += fmt::format("{}: {}, ", name, count);
  }
  answer.remarks.push_back(fmt::format("{}seed: {}", counts, seed));
  answer.stats.add("seed", seed);
  answer.result = {result.status, std::move(result.model)};
  return answer;
}

// For a run that ended undecided before its time was up.
std::string why_unknown(const SolveOptions& options, const SolveStatistics& totals) {
  if (options.max_conflicts && totals.conflicts >= *options.max_conflicts) {
    return fmt::format("unknown: no answer within {}", counted(*options.max_conflicts, "conflict"));
  }
  if (options.engine == EngineKind::symmetry) {
    return "unknown: symmetry breaking alone does not decide this";
  }
  if (options.engine == EngineKind::parity) {
    return fmt::format("unknown: parity reasoning alone does not {} this",
                       options.proof != nullptr ? "prove" : "decide");
  }
  return "unknown: a cardinality argument alone does not decide this";
}

Exit decide(const SatsolveCommand& command, const Limits& limits) {
  const Report& report = command.report;
  Document document = load(command.input, limits);
  report.describe(document);
  report.show_kb(document.kb);

  SolveOptions options = command.solve;
  options.seed = given_or_drawn(command.seed);
  std::optional<ProofFiles> proof;
  if (command.proof_path || command.core_path) {
    options.proof = &proof.emplace(command, document, limits).writer();
  }
  if (command.trace) options.on_trace = [&report](std::string_view line) { report.detail(line); };

  SolveResult result = solve(document.kb, options, limits);
  const SolveStatistics totals = result.statistics;
  Answer answer = answer_from(std::move(result), options.seed);
  if (proof) proof->finish(answer);
  if (answer.result.status == Status::unknown && command.proof_path && !command.core_path &&
      command.proof_format != ProofFormat::sr && options.symmetry && !options.engine) {
    answer.remarks.emplace_back("--proof-format sr would let symmetry breaking take part");
  }
  if (answer.result.status == Status::unknown && !limits.reached()) {
    answer.headline = why_unknown(options, totals);
  }
  return report.finish(document.kb, answer);
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  using satkit::Limits;
  return guard("satsolve", [&] {
    const SatsolveCommand command(argc, argv);
    if (command.cube_count) {
      return supervise(command.timeout,
                       [&](const Limits& limits) { return write_parts(command, limits); });
    }
    return supervise(
        command.timeout, [&](const Limits& limits) { return decide(command, limits); },
        [&] { return command.report.give_up(); });
  });
}
