#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "logic/bounds/clause_writer.hpp"
#include "logic/bounds/encoding.hpp"

namespace satkit {

/// Writes the clauses of bounds on literals. Every helper is a function of those literals, which
/// unit propagation works out.
class BoundEncoder {
 public:
  BoundEncoder(Symbols& symbols, ClauseSet& clauses,
               BoundEncoding encoding = BoundEncoding::by_size)
      : writer_(symbols, clauses), encoding_(encoding) {}
  /// Makes caps of all bounds that are more than a few clauses, unless their weights are vast.
  BoundEncoder(Symbols& symbols, ClauseSet& clauses, std::vector<LinearCap>& caps)
      : writer_(symbols, clauses), caps_(&caps) {}

  Literal add_helper() { return writer_.add_helper(); }

  // A range is not empty, and a `LinearBound` is normalised.

  /// Adds clauses that hold just if the bound does.
  void require(std::vector<Literal> items, CountRange range);
  void require(LinearBound bound);
  /// Returns literals that all hold just if the bound does, which is not empty.
  std::vector<Literal> define(std::vector<Literal> items, CountRange range);
  std::vector<Literal> define(LinearBound bound);

 private:
  enum class Outputs { required, open };

  bool takes_as_caps(const LinearBound& bound) const;
  void keep_cap(LinearBound cap);
  Literal define_by_caps(LinearBound cap);
  bool takes_as_count(const LinearBound& bound) const;
  SumOutputs write_count(std::vector<Literal> items, CountRange range, Outputs outputs);
  SumOutputs write_sum(LinearBound bound, Outputs outputs);
  SumOutputs write_circuit(const SumCircuit& circuit, std::span<const Literal> inputs,
                           Outputs outputs);
  void write_gate(SumCircuit::Kind kind, Literal output, Literal first, Literal second,
                  Literal third);
  void require(SumOutputs outputs);
  bool cap_plainly(std::span<const Literal> items, std::size_t most);
  void cap_at_one(std::span<const Literal> items);
  Literal define_any(std::span<const Literal> items, std::size_t stride);

  ClauseWriter writer_;
  BoundEncoding encoding_ = BoundEncoding::by_size;
  std::vector<LinearCap>* caps_ = nullptr;
};

}  // namespace satkit
