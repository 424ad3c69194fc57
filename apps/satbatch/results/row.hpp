#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "satkit/assignment.hpp"
#include "satkit/limits.hpp"
#include "satkit/objective.hpp"
#include "satkit/result.hpp"

namespace satkit::batch {

/// The CRC-64/XZ of a file's bytes, by which it is known under any name and on any machine.
enum class Checksum : std::uint64_t {};

/// Throws `Error` if the file cannot be read, and `Interrupted` at the limits.
Checksum checksum_of(const std::string& path, const Limits& limits = {});

/// `crc64:` and 16 hexadecimal digits.
std::string to_string(Checksum checksum);

enum class RunStatus { sat, unsat, unknown, timeout, memout, crash, error, wrong };

inline constexpr std::array<std::string_view, 8> run_status_names{
    "sat", "unsat", "unknown", "timeout", "memout", "crash", "error", "wrong"};

constexpr std::string_view to_string(RunStatus status) {
  return run_status_names[static_cast<std::size_t>(status)];
}

/// What a run is found to have shown.
struct RunOutcome {
  RunStatus status = RunStatus::unknown;
  bool verified = false;  ///< By a model or a proof.
  std::string detail;
};

/// The work that a solver says it did.
struct SolverEffort {
  std::optional<std::uint64_t> calls;
  std::optional<std::uint64_t> flips;
  std::optional<std::uint64_t> conflicts;
};

/// Part `index`, from 1, of `count`.
struct Shard {
  std::uint32_t index = 1;
  std::uint32_t count = 1;

  /// Reads `I/N`.
  static std::optional<Shard> parse(std::string_view text);
  /// Files are dealt out in turn, so that each shard gets some of every family.
  bool has_file(std::size_t position) const { return position % count == index - 1; }
};

/// Which time solvers are compared by.
enum class Timing { wall, cpu };

/// One run, as a line of a result file. docs/batch.md describes the columns.
struct Row {
  static constexpr std::uint64_t current_format = 1;
  static constexpr std::string_view unknown_cost = "?";

  std::string file;
  std::string solver;
  std::uint64_t seed = 0;
  RunOutcome outcome;
  Status answer = Status::unknown;  ///< What the solver said.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_memory_kb = 0;
  std::optional<std::uint64_t> variables;
  std::optional<std::uint64_t> clauses;
  SolverEffort effort;
  std::optional<Checksum> checksum;
  double timeout_seconds = 0;
  std::optional<std::uint64_t> memory_limit_kb;
  std::uint64_t jobs = 1;
  Shard shard;
  std::string solver_version;
  std::string machine;
  std::optional<Assignment> model;
  /// For a model of a problem with objectives, their values between spaces. One that is to be
  /// maximised is negated, so less is always better.
  std::string cost;
  std::optional<bool> optimal;  ///< For such a model, whether the solver says that it is.
  std::uint64_t format = current_format;

  RunStatus status() const { return outcome.status; }
  bool has_answer() const { return status() == RunStatus::sat || status() == RunStatus::unsat; }
  /// Where there are objectives, a model alone is not enough.
  bool is_solved() const { return has_answer() && optimal.value_or(true); }
  double seconds(Timing timing) const { return timing == Timing::cpu ? cpu_seconds : wall_seconds; }
  /// What the run adds to PAR-2.
  double penalized_seconds(Timing timing) const {
    return is_solved() ? seconds(timing) : 2 * timeout_seconds;
  }
  bool has_checked_model() const { return status() == RunStatus::sat && outcome.verified; }
};

/// Calls `visit(name, member)` for each column in order. These are promised for good.
template <typename AnyRow, typename Visitor>
void for_each_column(AnyRow& row, Visitor visit) {
  visit("file", row.file);
  visit("solver", row.solver);
  visit("seed", row.seed);
  visit("status", row.outcome.status);
  visit("answer", row.answer);
  visit("verified", row.outcome.verified);
  visit("wall_seconds", row.wall_seconds);
  visit("cpu_seconds", row.cpu_seconds);
  visit("peak_memory_kb", row.peak_memory_kb);
  visit("variables", row.variables);
  visit("clauses", row.clauses);
  visit("calls", row.effort.calls);
  visit("flips", row.effort.flips);
  visit("conflicts", row.effort.conflicts);
  visit("detail", row.outcome.detail);
  visit("checksum", row.checksum);
  visit("timeout_seconds", row.timeout_seconds);
  visit("memory_limit_kb", row.memory_limit_kb);
  visit("jobs", row.jobs);
  visit("shard", row.shard);
  visit("solver_version", row.solver_version);
  visit("machine", row.machine);
  visit("model", row.model);
  visit("cost", row.cost);
  visit("optimal", row.optimal);
  visit("format", row.format);  // Last, so that a row that has it is whole.
}

/// Whether files of releases before 1.2 lack it.
constexpr bool is_later_column(std::string_view name) {
  return name == "cost" || name == "optimal";
}

/// Text from outside, with `?` for the control characters that would upset a terminal.
std::string printable(std::string_view text);

/// `FILE (SOLVER, seed N)`, for messages.
std::string name_run(std::string_view file, std::string_view solver, std::uint64_t seed);
/// The run's name, its status and the reason.
std::string describe(const Row& row);
/// What another run says against a row that is disputed.
std::string describe_dispute(const Row& row);
/// Such as "2048 MB", or "none".
std::string describe_memory_limit(const Row& row);

using WarningSink = std::function<void(const std::string&)>;

/// What all runs together say of each problem, which is known by its bytes and not by its name.
class Evidence {
 public:
  void add(const Row& row);

  bool has_model(Checksum problem) const { return claims_on(problem).model; }
  /// Makes an `unsat` wrong if some run has a checked model, and an optimum if one has a better.
  void correct(Row& row) const;
  /// Whether the row is one side of a `sat` without a model against an `unsat`, or of two
  /// optima that differ.
  bool is_disputed(const Row& row) const;

 private:
  struct Claims {
    bool model = false;
    bool sat = false;
    bool unsat = false;
    std::vector<Cost> least_checked;
    std::set<std::vector<Cost>> optima;
  };

  Claims claims_on(Checksum problem) const;

  std::unordered_map<Checksum, Claims> claims_;
};

}  // namespace satkit::batch
