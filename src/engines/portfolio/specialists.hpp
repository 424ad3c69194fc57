#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "engines/portfolio/engine_runner.hpp"

namespace satkit::portfolio {

using Narrator = std::function<void(std::string_view)>;

/// The engines that look for one kind of structure: cardinality, parity, symmetry and small
/// circuits. Each takes some passes over the formula, which would show on an easy one, so it waits
/// until search has cost many times as much. A proof must begin with them, though. For one thread.
class Specialists {
 public:
  Specialists(SharedState& shared, Narrator say, Ledger ledger = {});

  /// Runs those that are due once search has had this effort, and adds to the shared state what
  /// they find. `learner` is null until clause learning starts. `limits` are the same in all calls
  /// but the first. Throws `Interrupted`.
  std::optional<SolveResult> consult(Effort searched, const EngineRunner* learner,
                                     const Limits& limits);
  /// Tells of the symmetries broken so far, if the run ends before all are.
  void conclude() const;

 private:
  SharedState& shared_;
  Narrator say_;
  Ledger ledger_;
  std::vector<std::optional<Effort>> due_;  // For each row of the table; none if it is done.
};

}  // namespace satkit::portfolio
