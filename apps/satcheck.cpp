#include <optional>
#include <string>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "io/bytes/byte_stream.hpp"
#include "io/bytes/output_file.hpp"
#include "satcheck/check_report.hpp"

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
    InputOptions all_read = input;
    all_read.read.with.push_back(answer_path());
    check_outputs({{"--lrat", lrat_path}, {"--core", core_path}}, all_read);
  }

  const std::string& answer_path() const { return model_path.empty() ? proof_path : model_path; }
};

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
  const KB kb = load(command.input, limits).kb;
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
