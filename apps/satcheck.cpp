#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/check/model_checker.hpp"
#include "common/console.hpp"
#include "common/input.hpp"
#include "common/output_files.hpp"
#include "common/report/report.hpp"
#include "common/supervisor.hpp"
#include "io/bytes/byte_stream.hpp"
#include "io/bytes/output_file.hpp"
#include "satkit/proof.hpp"

namespace satkit::app {
namespace {

struct CheckCommand {
  InputOptions input;
  std::string model_path;
  std::string proof_path;
  std::string lrat_path;
  std::string core_path;
  ProofCheckOptions proof;
  Report report;
  std::optional<double> timeout;

  CheckCommand(int argc, char** argv) {
    CommandLine line(
        "satcheck", "Checks any solver's model or proof. Exits with 0 if it holds, else 1.",
        {"satsolve problem.cnf | satcheck problem.cnf --model -",
         "satcheck problem.cnf --proof problem.drat",
         "satcheck problem.cnf --proof problem.drat --lrat problem.lrat --core core.cnf",
         "satcheck problem.cnf.xz --proof problem.drat.gz --format json"});
    add_input_options(line, input);
    line.text("--model", "FILE", model_path,
              "Check the models in this output of a solver, or one such as [1, -2] or a=T b=F");
    line.text("--proof", "FILE", proof_path, "Check this DRAT, LRAT or SR proof, text or binary");
    line.choice<ProofSystem>(
        "--proof-format", "FORMAT", proof.system,
        "Read the proof as this, whatever it looks like; text and binary are DRAT",
        {{"drat", ProofSystem::drat},
         {"text", ProofSystem::drat},
         {"binary", ProofSystem::drat},
         {"lrat", ProofSystem::lrat},
         {"sr", ProofSystem::sr}});
    line.flag("--every-step", proof.every_step,
              "Also check the steps that the proof does not need");
    line.text("--lrat", "OUT", lrat_path, "Write the DRAT proof, trimmed, as LRAT");
    line.text("--core", "OUT", core_path, "Write the clauses that the proof uses, as DIMACS");
    add_told_options(line, input);
    report.add_format_options(line);
    add_timeout_option(line, timeout);
    line.parse(argc, argv);
    if (model_path.empty() == proof_path.empty()) {
      throw UsageError("give either --model FILE or --proof FILE");
    }
    refuse_if(proof_path.empty() && proof.every_step, "--every-step needs --proof");
    refuse_if(proof_path.empty() && proof.system, "--proof-format needs --proof");
    refuse_if(proof_path.empty() && !lrat_path.empty(),
              "--lrat names a file to write, and needs --proof; an LRAT proof is checked with "
              "--proof too");
    refuse_if(proof_path.empty() && !core_path.empty(), "--core needs --proof");
    if (input.path() == "-" && answer_path() == "-") {
      throw UsageError("the problem and the answer cannot both come from standard input");
    }
    input.objectives_advice =
        proof_path.empty() ? "" : "check the proof of an optimum against the CNF beside it";
    InputOptions all_read = input;
    all_read.read.with.push_back(answer_path());
    check_outputs({{"--lrat", lrat_path}, {"--core", core_path}}, all_read);
  }

  const std::string& answer_path() const { return model_path.empty() ? proof_path : model_path; }
};

/// What satcheck has to say of a model or a proof.
struct CheckReport {
  bool is_verified = false;
  std::string summary;  ///< What was shown, or the cause of the rejection.
  std::vector<std::string> remarks;
  JsonObject members;
  JsonObject stats;
};

std::string describe_success(const ModelCheck& check, const KB& kb) {
  const std::string_view unit = kb.has_formulas() ? "sentence" : "clause";
  return fmt::format("{} {} {}",
                     check.model_count == 1
                         ? "the model satisfies"
                         : fmt::format("all {} models satisfy", check.model_count),
                     kb.sentence_count() > 1 ? "all" : "the", counted(kb.sentence_count(), unit));
}

const char* name_of(ProofSystem system) {
  if (system == ProofSystem::drat) return "drat";
  return system == ProofSystem::sr ? "sr" : "lrat";
}

std::string describe_rejection(const ProofCheck& check, const std::string& file) {
  if (check.step == 0) return check.cause;
  if (check.line == 0) return fmt::format("{}: step {}: {}", file, check.step, check.cause);
  return fmt::format("{}:{}: step {}: {}", file, check.line, check.step, check.cause);
}

CheckReport report_on(const ModelCheck& check, const KB& kb, const std::string& file) {
  CheckReport checked{check.verified(),
                      check.verified() ? describe_success(check, kb) : check.cause};
  checked.members.add("checked", "model");
  checked.stats.add("models", check.model_count);
  std::vector<std::string> costs;
  costs.reserve(check.values.size());
  for (const Cost value : check.values)
    costs.push_back(kb.objectives()[costs.size()].to_string(value));
  if (!costs.empty()) checked.members.add("objective", costs);
  if (!costs.empty() && check.verified()) {
    checked.summary += fmt::format("; its cost is {}", fmt::join(costs, ", "));
    if (check.claims_optimum)
      checked.remarks.emplace_back("that it is optimal only a proof can show");
  }
  if (check.output_line != 0) {
    checked.summary = fmt::format("{}:{}: {}", file, check.output_line, check.cause);
    checked.members.add("line", check.output_line);
  }
  if (check.fault) {
    checked.members.add("sentence", check.fault->sentence + 1);
    if (check.fault->line != 0) checked.members.add("sentence_line", check.fault->line);
  }
  if (check.verified() && check.open_symbols != 0) {
    checked.remarks.push_back(counted(check.open_symbols, "symbol") +
                              " had no value, and may have either");
  }
  return checked;
}

CheckReport report_on(const ProofCheck& check, const KB& kb, const std::string& file) {
  const ProofCheck::Statistics& counts = check.statistics;
  CheckReport checked{check.verified(), check.verified() ? "the proof shows that there is no model"
                                                         : describe_rejection(check, file)};
  checked.members.add("checked", "proof").add("proof_format", name_of(check.system));
  if (check.outcome == ProofCheck::Outcome::malformed) checked.members.add("malformed", true);
  if (check.step != 0) checked.members.add("step", check.step);
  if (check.line != 0) checked.members.add("line", check.line);
  checked.stats.add("steps", counts.steps)
      .add("checked_steps", counts.checked_steps)
      .add("rat_steps", counts.rat_steps)
      .add("sr_steps", counts.sr_steps)
      .add("core_clauses", counts.core_clauses)
      .add("unit_deletions", counts.unit_deletions)
      .add("unmatched_deletions", counts.unmatched_deletions);
  if (check.verified()) {
    const std::string witnesses =
        counts.sr_steps == 0 ? "" : fmt::format(", {} SR", counts.sr_steps);
    checked.remarks.push_back(fmt::format("checked {} of {} ({} RAT{}), resting on {} of {}",
                                          counts.checked_steps, counted(counts.steps, "step"),
                                          counts.rat_steps, witnesses, counts.core_clauses,
                                          counted(kb.clause_count(), "clause")));
  }
  if (counts.unmatched_deletions != 0) {
    checked.remarks.push_back(counted(counts.unmatched_deletions, "deletion") +
                              " named no clause, and had no effect");
  }
  return checked;
}

Exit print_check(const CheckReport& checked, const Report& report) {
  begin_answer();
  const std::string headline =
      labelled(checked.is_verified ? "verified" : "rejected", checked.summary);
  if (report.is_json()) {
    JsonObject members;
    members.add("verified", checked.is_verified).merge(checked.members);
    if (!checked.is_verified) members.add("cause", checked.summary);
    Report::print_json(members, checked.stats);
  } else if (report.format == OutputFormat::text || !report.quiet) {
    report.detail(headline);
  }
  for (const std::string& line : checked.remarks) report.remark(line);
  if (report.format == OutputFormat::competition) {
    print_line(checked.is_verified ? "s VERIFIED" : "s NOT VERIFIED");
  }
  return checked.is_verified ? Exit::success : Exit::error;
}

CheckReport check_models(const CheckCommand& command, const KB& kb, const Limits& limits) {
  ByteStream stream(command.model_path, limits);
  Bytes output;
  stream.read_into(output);
  // PowerShell's redirection writes UTF-16.
  if (output.view().starts_with("\xFF\xFE") || output.view().starts_with("\xFE\xFF")) {
    ByteStream encoded(output.view(), stream.name(), limits);
    output = read_text(encoded, limits);
  }
  ModelChecker checker(kb);
  if (!read_json_models(output.view(), checker)) checker.read(output.view());
  const ModelCheck check = checker.finish();
  if (check.foreign_values != 0) {
    print_message(to_string(
        {.severity = Diagnostic::Severity::warning,
         .file = stream.name(),
         .cause = "the problem has no symbol for " + counted(check.foreign_values, "value")}));
  }
  return report_on(check, kb, stream.name());
}

// The files are opened first, so that a bad name fails at once, and appear only if the proof holds.
CheckReport check_refutation(const CheckCommand& command, const KB& kb, const Limits& limits) {
  ProofCheckOptions options = command.proof;
  std::optional<OutputFile> lrat;
  std::optional<OutputFile> core;
  if (!command.lrat_path.empty()) {
    lrat.emplace(command.lrat_path);
    options.lrat = [&](std::string_view text) { lrat->write(text); };
  }
  if (!command.core_path.empty()) core.emplace(command.core_path);
  options.wants_core = core.has_value();

  const ProofCheck check = check_proof(kb, command.proof_path, options, limits);
  CheckReport checked =
      report_on(check, kb, command.proof_path == "-" ? "<stdin>" : command.proof_path);
  if (!checked.is_verified) return checked;
  if (core) write_core(kb, check.core, *core);
  const auto keep = [&](OutputFile& file, const char* key, const std::string& path) {
    file.commit();
    checked.members.add(key, path);
    checked.remarks.push_back(labelled(key, path));
  };
  if (lrat) keep(*lrat, "lrat", command.lrat_path);
  if (core) keep(*core, "core", command.core_path);
  return checked;
}

Exit run(const CheckCommand& command, const Limits& limits) {
  KB kb = load(command.input, limits).kb;
  kb.symbols().show_aliases();
  return print_check(command.proof_path.empty() ? check_models(command, kb, limits)
                                                : check_refutation(command, kb, limits),
                     command.report);
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("satcheck", [&] {
    const CheckCommand command(argc, argv);
    return supervise(command.timeout,
                     [&](const satkit::Limits& limits) { return run(command, limits); });
  });
}
