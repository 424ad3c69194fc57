#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/output_files.hpp"
#include "common/report/citations.hpp"
#include "common/report/optimum.hpp"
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
                        !document.kb.has_formulas() && document.kb.objectives().empty() &&
                        command.input.assumptions.empty();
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
  /// The command must outlive this.
  ProofFiles(const SatsolveCommand& command, const Document& document)
      : command_(command), cnf_path_(cnf_path_for(command, document)) {
    check_outputs({{"--proof", command.proof_path.value_or("")},
                   {"--proof-cnf", cnf_path_.value_or("")},
                   {"--core", command.core_path.value_or("")}},
                  command.input);
    if (command.proof_path) proof_.emplace(*command.proof_path);
    if (cnf_path_) cnf_.emplace(*cnf_path_);
    if (command.core_path) core_.emplace(*command.core_path);
  }

  /// The KB must outlive this.
  ProofWriter& start(const KB& kb, const Limits& limits) {
    kb_ = &kb;
    const ProofFormat format = command_.proof_format.value_or(ProofFormat::text);
    return writer_.emplace(kb, ProofWriterOptions{format, sink_for(proof_), core_.has_value()},
                           limits);
  }

  /// Keeps the files if the answer is unsatisfiable, and adds to it what became of them. Throws
  /// `Interrupted` if the limits end the trimming.
  void finish(Status status, Answer& answer) {
    if (status != Status::unsat) {
      answer.remarks.push_back(fmt::format("no {} is written, since nothing was refuted",
                                           command_.proof_path ? "proof" : "core"));
      return;
    }
    const WrittenProof written = writer_->finish();
    if (core_) write_core(*kb_, written.core, *core_);
    if (cnf_) {
      cnf_->write(cnf_heading);
      write_kb(*kb_, InputFormat::dimacs, sink_for(cnf_));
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
                                           counted(kb_->clause_count(), "clause")));
      answer.members.add("core", *path);
    }
  }

  const SatsolveCommand& command_;
  const KB* kb_ = nullptr;
  std::optional<std::string> cnf_path_;
  std::optional<OutputFile> proof_;
  std::optional<OutputFile> cnf_;
  std::optional<OutputFile> core_;
  std::optional<ProofWriter> writer_;
};

void add_counts(std::initializer_list<std::pair<const char*, std::uint64_t>> counts,
                std::uint64_t seed, Answer& answer) {
  std::string text;
  for (const auto& [name, count] : counts) {
    answer.stats.add(name, count);
    if (count != 0) text += fmt::format("{}: {}, ", name, count);
  }
  answer.remarks.push_back(fmt::format("{}seed: {}", text, seed));
  answer.stats.add("seed", seed);
}

Answer answer_from(SolveResult result, std::uint64_t seed) {
  Answer answer;
  answer.remarks = result.reason;
  if (!result.reason.empty()) answer.members.add("reason", result.reason.front());
  if (result.engine) {
    answer.remarks.push_back(labelled("engine", to_string(*result.engine)));
    answer.stats.add("engine", to_string(*result.engine));
  }
  const SolveStatistics& totals = result.statistics;
  add_counts({{"conflicts", totals.conflicts},
              {"decisions", totals.decisions},
              {"propagations", totals.propagations},
              {"restarts", totals.restarts},
              {"nodes", totals.nodes},
              {"flips", totals.flips}},
             seed, answer);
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

// The exit status may still be 30, so this must be said even with --quiet.
void warn_of_missing_evidence(const SatsolveCommand& command) {
  if (!command.why && !command.proof_path && !command.core_path) return;
  print_message("satsolve: warning: stopped before it had shown that nothing is better");
}

// Why nothing is better than the values; or, without any, why there is no model. Returns the lines
// to print after the answer.
std::vector<std::string> add_reason(const SatsolveCommand& command, const KB& kb,
                                    std::span<const Cost> values, const Limits& limits,
                                    Answer& answer) {
  const unsigned threads = command.solve.threads;
  const std::optional<Reason> reason = values.empty()
                                           ? Reasoner(kb, {.threads = threads}).why(limits).clash
                                           : why_nothing_better(kb, values, limits, threads);
  if (!reason) return {};
  answer.members.add("because", sentences_json(kb, reason->sentences, Numbers::hide))
      .add("minimal", reason->minimal);
  if (command.report.is_json()) return {};
  if (reason->sentences.empty())
    return {"nothing is better in any world, so no sentence is needed"};
  return cited_lines(
      fmt::format("{}{}:", values.empty() ? "these sentences clash" : "nothing is better because",
                  reason->minimal ? "" : may_not_be_minimal),
      kb, reason->sentences, command.input.path());
}

// A search for the optimum rests on reasoning that DRAT cannot state briefly, so the proof is made
// afresh: of the KB with one more sentence, that a model is better.
void prove_optimum(const SatsolveCommand& command, const KB& kb, const Optimum& best,
                   SolveOptions options, ProofFiles& proof, const Limits& limits, Answer& answer) {
  if (!best.optimal && best.status != Status::unsat) return proof.finish(Status::unknown, answer);
  const KB better = best.optimal ? restricted_to_better(kb, best.values) : kb;
  options.proof = &proof.start(better, limits);
  const Status status = solve(better, options, limits).status;
  if (status == Status::sat)
    throw Error("the proof's search found a better model; this is a fault in satkit");
  if (status == Status::unknown) warn_of_missing_evidence(command);
  proof.finish(status, answer);
}

Exit find_optimum(const SatsolveCommand& command, const KB& kb, const SolveOptions& options,
                  std::optional<ProofFiles>& proof, OptimumReport& outcome, const Limits& limits) {
  refuse_if(options.engine.has_value(),
            "--engine chooses among ways to decide, and this KB has objectives");
  const OptimizeResult best =
      optimize(kb,
               {options.seed, options.threads, options.techniques, options.max_conflicts,
                outcome.observer(), options.on_trace},
               outcome.with_standing(limits));
  const OptimizeStatistics& totals = best.statistics;
  Answer answer;
  add_counts({{"conflicts", totals.conflicts},
              {"decisions", totals.decisions},
              {"propagations", totals.propagations},
              {"restarts", totals.restarts},
              {"cores", totals.cores},
              {"flips", totals.flips},
              {"models", totals.models}},
             options.seed, answer);
  std::vector<std::string> reason;
  if (command.why && (best.optimal || best.status == Status::unsat)) {
    reason = add_reason(command, kb, best.values, limits, answer);
  }
  if (proof) prove_optimum(command, kb, best, options, *proof, limits, answer);
  const Exit status = outcome.finish(best, std::move(answer));
  for (const std::string& line : reason) command.report.detail(line);
  return status;
}

Exit decide(const SatsolveCommand& command, OptimumReport& outcome, const Limits& limits) {
  const Report& report = command.report;
  Document loaded = load(command.input, limits);
  report.describe(loaded);
  const Document& document = outcome.keep(std::move(loaded));
  report.show_kb(document.kb);

  SolveOptions options = command.solve;
  options.seed = given_or_drawn(command.seed);
  std::optional<ProofFiles> proof;
  if (command.proof_path || command.core_path) proof.emplace(command, document);
  if (command.trace) options.on_trace = [&report](std::string_view line) { report.detail(line); };
  if (!document.kb.objectives().empty())
    return find_optimum(command, document.kb, options, proof, outcome, limits);

  if (proof) options.proof = &proof->start(document.kb, limits);
  SolveResult result = solve(document.kb, options, limits);
  const SolveStatistics totals = result.statistics;
  Answer answer = answer_from(std::move(result), options.seed);
  answer.read_as = document.format;
  std::vector<std::string> reason;
  if (command.why && answer.result.status == Status::unsat)
    reason = add_reason(command, document.kb, {}, limits, answer);
  if (proof) proof->finish(answer.result.status, answer);
  if (answer.result.status == Status::unknown && command.proof_path && !command.core_path &&
      command.proof_format != ProofFormat::sr && options.symmetry && !options.engine) {
    answer.remarks.emplace_back("--proof-format sr would let symmetry breaking take part");
  }
  if (answer.result.status == Status::unknown && !limits.reached()) {
    answer.headline = why_unknown(options, totals);
  }
  const Exit status = report.finish(document.kb, answer);
  for (const std::string& line : reason) report.detail(line);
  return status;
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
    OptimumReport outcome(command.report, command.input);
    const auto give_up = [&] {
      const std::optional<Exit> status = outcome.give_up();
      if (status) warn_of_missing_evidence(command);
      return status ? *status : command.report.give_up();
    };
    return supervise(
        command.timeout, [&](const Limits& limits) { return decide(command, outcome, limits); },
        give_up);
  });
}
