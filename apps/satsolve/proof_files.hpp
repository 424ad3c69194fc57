#pragma once

#include <optional>
#include <string>

#include "io/bytes/output_file.hpp"
#include "satkit/proof.hpp"
#include "satsolve/options.hpp"

namespace satkit::app {

/// The proof, the DIMACS file that it refutes if that is not the input, and the core. They are
/// opened before the search, so that a bad name fails at once, and appear only if all are whole.
class ProofFiles {
 public:
  /// The command and the document must outlive this.
  ProofFiles(const SatsolveCommand& command, const Document& document, const Limits& limits);

  ProofWriter& writer() { return *writer_; }

  /// Keeps the files if the answer is unsatisfiable, and adds to it what became of them. Throws
  /// `Interrupted` if the limits end the trimming.
  void finish(Answer& answer);

 private:
  void announce(const WrittenProof& written, Answer& answer) const;

  const SatsolveCommand& command_;
  const KB& kb_;
  std::optional<std::string> cnf_path_;
  std::optional<OutputFile> proof_;
  std::optional<OutputFile> cnf_;
  std::optional<OutputFile> core_;
  std::optional<ProofWriter> writer_;
};

}  // namespace satkit::app
