#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "core/memory/block.hpp"
#include "io/bytes/output_file.hpp"
#include "satkit/proof.hpp"
#include "satkit/write.hpp"
#include "satsolve/options.hpp"

namespace satkit::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view cnf_heading = "c the clauses that satsolve refuted\n";

bool has_cnf_heading(const std::string& path) {
  std::string start(cnf_heading.size(), '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == cnf_heading;
}

// The user did not choose this name, so only a file of our own making may be replaced.
std::string default_cnf_path(const std::string& proof_path) {
  std::error_code ignored;
  if (OutputFile::is_stream(proof_path)) {
    throw UsageError(
        "the proof is of other clauses than the input's; name a file for them with "
        "--proof-cnf");
  }
  std::string path = proof_path + ".cnf";
  if (fs::exists(path, ignored) && !(fs::is_regular_file(path, ignored) && has_cnf_heading(path))) {
    throw UsageError(fmt::format(
        "{} is in the way of the clauses that the proof refutes; name a file with --proof-cnf",
        path));
  }
  return path;
}

std::optional<std::string> cnf_path_for(const SatsolveCommand& command, const Document& document) {
  if (!command.proof_path || command.proof_cnf_path) return command.proof_cnf_path;
  // What drew a warning, another checker may read otherwise.
  const bool is_plain = document.format == InputFormat::dimacs && document.warnings.empty() &&
                        !document.kb.has_formulas() && command.input.assumptions.empty();
  if (!is_plain) return default_cnf_path(*command.proof_path);
  if (command.input.read.with.empty() && command.input.told.empty()) return std::nullopt;
  try {
    return default_cnf_path(*command.proof_path);
  } catch (const UsageError&) {
    return std::nullopt;  // Releases take this command, and satcheck takes the same options.
  }
}

TextSink sink_for(std::optional<OutputFile>& file) {
  if (!file) return {};
  return [&file](std::string_view text) { file->write(text); };
}

/// The proof, the DIMACS file that it refutes if that is not the input, and the core. They are
/// opened before the search, so that a bad name fails at once, and appear only if all are whole.
class ProofFiles {
 public:
  /// The command and the document must outlive this.
  ProofFiles(const SatsolveCommand& command, const Document& document, const Limits& limits)
      : command_(command), kb_(document.kb), cnf_path_(cnf_path_for(command, document)) {
    check_outputs({{"--proof", command.proof_path.value_or("")},
                   {"--proof-cnf", cnf_path_.value_or("")},
                   {"--core", command.core_path.value_or("")}},
                  command.input);
    if (command.proof_path) proof_.emplace(*command.proof_path);
    if (cnf_path_) cnf_.emplace(*cnf_path_);
    if (command.core_path) core_.emplace(*command.core_path);
    const ProofFormat format = command.proof_format.value_or(ProofFormat::text);
    writer_.emplace(kb_, ProofWriterOptions{format, sink_for(proof_), core_.has_value()}, limits);
  }

  ProofWriter& writer() { return *writer_; }

  /// Keeps the files if the answer is unsatisfiable, and adds to it what became of them. Throws
  /// `Interrupted` if the limits end the trimming.
  void finish(Answer& answer) {
    if (answer.result.status != Status::unsat) {
      answer.remarks.push_back(fmt::format("no {} is written, since nothing was refuted",
                                           command_.proof_path ? "proof" : "core"));
      return;
    }
    const WrittenProof written = writer_->finish();
    if (core_) write_core(kb_, written.core, *core_);
    if (cnf_) {
      cnf_->write(cnf_heading);
      write_kb(kb_, InputFormat::dimacs, sink_for(cnf_));
    }
    for (std::optional<OutputFile>* file : {&cnf_, &core_, &proof_}) {
      if (*file) (*file)->close();
    }
    begin_answer();
    for (std::optional<OutputFile>* file : {&cnf_, &core_, &proof_}) {
      if (*file) (*file)->commit();
    }
    announce(written, answer);
  }

 private:
  void announce(const WrittenProof& written, Answer& answer) const {
    if (const std::optional<std::string>& path = command_.proof_path) {
      const bool is_lrat = command_.proof_format == ProofFormat::lrat;
      answer.remarks.push_back(fmt::format("proof: {} ({})", *path,
                                           is_lrat ? "LRAT" : counted(written.lemmas, "lemma")));
      answer.members.add("proof", *path);
    }
    if (cnf_) {
      answer.remarks.push_back(labelled("the clauses that it refutes", *cnf_path_));
      answer.members.add("proof_cnf", *cnf_path_);
    }
    if (const std::optional<std::string>& path = command_.core_path) {
      answer.remarks.push_back(fmt::format("core: {} ({} of {})", *path, written.core.size(),
                                           counted(kb_.clause_count(), "clause")));
      answer.members.add("core", *path);
    }
  }

  const SatsolveCommand& command_;
  const KB& kb_;
  std::optional<std::string> cnf_path_;
  std::optional<OutputFile> proof_;
  std::optional<OutputFile> cnf_;
  std::optional<OutputFile> core_;
  std::optional<ProofWriter> writer_;
};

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
  if (options.engine == EngineKind::simulation) {
    return "unknown: the clauses are no circuit with few free inputs";
  }
  if (options.engine == EngineKind::parity) {
    return fmt::format("unknown: parity reasoning alone does not {} this",
                       options.proof != nullptr ? "prove" : "decide");
  }
  return "unknown: a cardinality argument alone does not decide this";
}

// Checkers pass over `c` and `s` lines in a text proof. Anything else would spoil the file.
bool answer_would_spoil_output(const SatsolveCommand& command) {
  const bool may_mix = command.report.format == OutputFormat::competition &&
                       command.proof_format != ProofFormat::binary;
  return (command.proof_path == "-" && !may_mix) || command.proof_cnf_path == "-" ||
         command.core_path == "-";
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
  satkit::return_freed_tables();
  return guard("satsolve", [&] {
    const SatsolveCommand command(argc, argv);
    if (answer_would_spoil_output(command)) answer_on_standard_error();
    if (command.cube_count) {
      return supervise(command.timeout,
                       [&](const Limits& limits) { return write_parts(command, limits); });
    }
    return supervise(
        command.timeout, [&](const Limits& limits) { return decide(command, limits); },
        [&] { return command.report.give_up(); });
  });
}
