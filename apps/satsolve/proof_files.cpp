#include "satsolve/proof_files.hpp"

#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "satkit/write.hpp"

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
  if (is_plain) return std::nullopt;
  return default_cnf_path(*command.proof_path);
}

TextSink sink_for(std::optional<OutputFile>& file) {
  if (!file) return {};
  return [&file](std::string_view text) { file->write(text); };
}

}  // namespace

ProofFiles::ProofFiles(const SatsolveCommand& command, const Document& document,
                       const Limits& limits)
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

void ProofFiles::finish(Answer& answer) {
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

void ProofFiles::announce(const WrittenProof& written, Answer& answer) const {
  if (const std::optional<std::string>& path = command_.proof_path) {
    const bool is_lrat = command_.proof_format == ProofFormat::lrat;
    answer.remarks.push_back(
        fmt::format("proof: {} ({})", *path, is_lrat ? "LRAT" : counted(written.lemmas, "lemma")));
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

}  // namespace satkit::app
