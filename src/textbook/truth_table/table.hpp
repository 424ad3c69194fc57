#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/clause_set.hpp"
#include "satkit/limits.hpp"
#include "textbook/truth_table/layout.hpp"

namespace satkit::table {

/// What a row must meet, taken apart at its conjunctions so that each piece can rule rows out as
/// early as possible.
struct Conditions {
  struct Part {
    Formula::Node node;
    bool value;
  };
  /// The pieces of one formula that are no clauses.
  struct Parts {
    const Formula* formula;
    std::vector<Part> parts;
  };

  /// The KB and the formulas must outlive this.
  explicit Conditions(const KB& kb);
  void require(const Formula& formula, bool value);

  ClauseSet clauses;
  std::vector<Parts> formulas;

 private:
  std::vector<std::shared_ptr<Formula>> spelled_out_;  // Formulas that had bounds, without them.
};

struct Job {
  enum class Goal { first_row, all_rows };

  const Layout& layout;
  const Conditions& conditions;
  Goal goal = Goal::all_rows;
  unsigned threads = 1;
  Kernels kernels = available_kernels().front();
};

/// The rows that meet the conditions.
struct Rows {
  std::uint64_t count = 0;          ///< For `all_rows`.
  std::optional<Assignment> first;  ///< For `first_row`.
};

/// Nothing if the limits were reached first.
std::optional<Rows> check_all(const Job& job, const Limits& limits);

}  // namespace satkit::table
