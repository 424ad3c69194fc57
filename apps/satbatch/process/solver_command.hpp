#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "satbatch/process/process_runner.hpp"

namespace satkit::batch {

/// Splits at blanks, heeding quotes and backslashes as a shell does. Nothing is expanded.
std::vector<std::string> split_command(std::string_view text);

/// The path of one of our executables, which are beside the running one. Throws `Error` if absent.
std::string own_program(std::string_view name);

/// A solver as the user wrote it, such as `walksat -p 0.5` or `kissat --seed={seed} {}`.
class SolverCommand {
 public:
  /// Finds the program, or throws `Error`. The runner asks those named as ours for their version.
  SolverCommand(std::string_view text, bool check_proofs, ProcessRunner& runner);

  const std::string& program() const { return words_.front(); }
  /// Changes whenever the program, or a script that it is given, does.
  const std::string& version() const { return version_; }
  bool writes_proof() const { return mentions("{proof}"); }
  /// Ours read any format, but a proof is of clauses, which the checker must see alike.
  bool needs_plain_dimacs() const { return !is_ours_ || writes_proof(); }

  std::vector<std::string> arguments(std::string_view file, std::uint64_t seed,
                                     std::string_view proof) const;

 private:
  bool mentions(std::string_view part) const;
  bool has_option(std::string_view name) const;
  void add_own_options(std::string_view name, bool check_proofs);

  std::vector<std::string> words_;
  std::string version_;
  bool is_ours_ = false;
};

}  // namespace satkit::batch
