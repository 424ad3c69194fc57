#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "common/command_line.hpp"
#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "satbatch/results/results.hpp"

namespace satkit::app {

// `argv[0]` is the program's or the command's name.
Exit run_command(int argc, const char* const* argv);
Exit report_command(int argc, const char* const* argv);
Exit merge_command(int argc, const char* const* argv);
Exit verdict_command(int argc, const char* const* argv);

void add_time_option(CommandLine& line, batch::Timing& timing);

inline void warn(const std::string& warning) { print_message("satbatch: warning: " + warning); }

/// Messages of one kind on standard error, of which only the first are shown.
class FewMessages {
 public:
  /// `kind` is a plural.
  explicit FewMessages(std::string kind, std::size_t most_shown = 10)
      : kind_(std::move(kind)), most_shown_(most_shown) {}

  void add(const std::string& message) {
    if (++count_ <= most_shown_) print_message(message);
  }
  /// Says how many were left out. Gives whether there were any messages.
  bool finish() const {
    if (count_ > most_shown_) print_message(fmt::format("{} {} in all", count_, kind_));
    return count_ != 0;
  }

 private:
  std::string kind_;
  std::size_t most_shown_;
  std::size_t count_ = 0;
};

/// Names the rows that are wrong or contradicted.
class Disagreements : public FewMessages {
 public:
  explicit Disagreements(const batch::Evidence& evidence)
      : FewMessages("wrong or disputed answers", 100), evidence_(&evidence) {}

  void check(const batch::Row& row) {
    if (row.status() == batch::RunStatus::wrong) add(describe(row));
    if (evidence_->is_disputed(row)) add(describe(row) + "; " + batch::describe_dispute(row));
  }

 private:
  const batch::Evidence* evidence_;
};

/// Gives whether there are any.
inline bool name_disagreements(const batch::Results& results) {
  Disagreements disagreements(results.evidence);
  for (const batch::Row& row : results.rows) disagreements.check(row);
  return disagreements.finish();
}

}  // namespace satkit::app
