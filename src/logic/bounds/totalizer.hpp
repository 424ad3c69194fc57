#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "logic/bounds/clause_writer.hpp"
#include "logic/bounds/linear_bound.hpp"

namespace satkit {

/// The generalised totalizer (Joshi, Martins and Manquinho, 2015): a tree over the terms, with a
/// helper for each total that a subtree can have. Here a helper says "at least so much", and
/// clauses lead both ways, so that it is a function of the terms.
class Totalizer {
 public:
  /// Nothing if it would take more clauses. The bound is normalised, and has two terms or more.
  static std::optional<Totalizer> plan(const LinearBound& bound, std::size_t most_clauses);

  SumOutputs write(const LinearBound& bound, ClauseWriter& writer) const;

 private:
  // From 0 up. One that is past the bound stands for all higher ones.
  using Totals = std::vector<std::uint64_t>;

  // The leaves, and then a parent for each two nodes in turn.
  std::vector<Totals> nodes_;
};

}  // namespace satkit
