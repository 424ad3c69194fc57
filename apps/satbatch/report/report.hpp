#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "satbatch/results/results.hpp"

namespace satkit::batch {

/// Lines of cells, of which the first is the header.
using Table = std::vector<std::vector<std::string>>;

/// In columns for a terminal: the first to the left, the others to the right.
std::string to_text(const Table& table);

/// How each solver did. It keeps a few numbers for each solved run, and no rows.
class Summary {
 public:
  /// Solvers appear in this order, and others after them as they come.
  explicit Summary(Timing timing = Timing::wall, const std::vector<std::string>& solvers = {});

  void add(const Row& row);
  /// A line for each solver that has runs. Columns that would be empty are left out.
  Table table() const;

 private:
  struct Tally {
    std::string solver;
    std::size_t runs = 0;
    std::size_t verified = 0;
    std::array<std::size_t, run_status_names.size()> by_status{};
    double penalized_seconds = 0;
    // Of the solved runs.
    std::vector<double> seconds, megabytes, calls, flips, conflicts;
  };

  Timing timing_;
  std::vector<Tally> tallies_;
};

/// Writes the report, one HTML page that loads nothing. `notes` are cautions for its reader.
void write_report_page(const Results& results, Timing timing, std::span<const std::string> notes,
                       const std::function<void(std::string_view)>& write);

}  // namespace satkit::batch
