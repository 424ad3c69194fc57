#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "common/input.hpp"
#include "common/report/report.hpp"
#include "satkit/solve.hpp"

namespace satkit::app {

/// What satsolve was asked to do.
struct SatsolveCommand {
  /// Throws `UsageError` or `HelpShown`.
  SatsolveCommand(int argc, const char* const* argv);

  InputOptions input;
  Report report;
  SolveOptions solve;
  std::optional<std::uint64_t> seed;
  std::optional<double> timeout;
  bool trace = false;
  bool why = false;

  std::optional<std::string> proof_path;
  std::optional<std::string> proof_cnf_path;
  std::optional<ProofFormat> proof_format;
  std::optional<std::string> core_path;

  std::optional<std::size_t> cube_count;
  std::optional<std::string> out_dir;
};

/// Does `--cubes`: writes a DIMACS file for each cube, with the KB's clauses and then the cube's
/// literals as unit clauses. If that fails, none is left behind.
Exit write_parts(const SatsolveCommand& command, const Limits& limits);

}  // namespace satkit::app
