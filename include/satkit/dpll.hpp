#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/result.hpp"

namespace satkit {

/// How DPLL chooses when nothing is forced. Ties go to the first symbol.
enum class Branching {
  first,          ///< The first unassigned symbol, true first, as in the textbook.
  moms,           ///< The symbol with most occurrences in the shortest open clauses, true first.
  jeroslow_wang,  ///< The literal with the greatest sum of 2^-length over its open clauses.
  dlis,           ///< The literal in most open clauses.
};

/// One invocation of the textbook's recursive function.
struct DpllCall {
  enum class Cause { start, pure_symbol, unit_clause, first_branch, second_branch };
  enum class Finding { nothing_yet, all_clauses_true, false_clause };

  std::uint64_t number = 0;  ///< From 1.
  std::size_t depth = 0;     ///< How many symbols are assigned; the caller has one fewer.
  Cause cause = Cause::start;
  Literal literal;              ///< What the caller made true, unless this is the start.
  std::size_t unit_clause = 0;  ///< Its index in the KB, where that is the cause.
  Finding finding = Finding::nothing_yet;
  std::size_t false_clause = 0;  ///< The index of the first, where that is the finding.
};

struct DpllOptions {
  bool unit_clause = true;
  bool pure_symbol = false;
  Branching branching = Branching::first;
  bool false_first = false;  ///< Try the other value first.
  std::function<void(const DpllCall&)> on_call;
};

struct DpllResult : Result {
  std::uint64_t calls = 0;
};

/// DPLL, figure 7.17 of Russell and Norvig. Symbols that the search leaves free are false.
DpllResult dpll(const KB& kb, const DpllOptions& options = {}, const Limits& limits = {});

struct ModelListOptions {
  /// The pure-symbol rule loses models, so it is an `Error` here.
  DpllOptions search;
  /// Give each assignment to these symbols once, with one model that extends it. Without it, the
  /// KB's own projection holds, if it has one.
  std::optional<std::vector<Variable>> projection;
};

struct ModelListResult {
  bool complete = false;  ///< Whether the search ran to its end.
  std::uint64_t calls = 0;
};

/// Hands each model to `visit`, for as long as that returns true.
ModelListResult for_each_model(const KB& kb, const std::function<bool(const Assignment&)>& visit,
                               const ModelListOptions& options = {}, const Limits& limits = {});

}  // namespace satkit
