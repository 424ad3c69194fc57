#include <algorithm>

#include "reason/ask/oracle.hpp"

namespace satkit {

// The literals of one model are the suspects. Ask for a model in which any of a chunk of them is
// false: each such model clears all that it contradicts, and if there is none the whole chunk is
// entailed (Janota, Lynce and Marques-Silva). Chunks grow for as long as that happens. The
// counter's `EquivalenceFinder` cannot serve: it gives up on hard literals, and starts a solver of
// its own.
Facts backbone(Oracle& oracle, const Symbols& symbols, const Limits& limits) {
  Facts facts{Result(oracle.model(limits))};
  facts.complete = facts.status == Status::unsat;
  if (!facts.model) return facts;

  const std::vector<Variable> order = symbols.in_order();
  const auto in_model = [&](Variable symbol) {
    return Literal(symbol, facts.model->is_true(symbol));
  };
  std::vector<Literal> suspects(order.size());
  std::ranges::transform(order, suspects.begin(), in_model);

  PerVariable<bool> entailed(symbols.size());
  for (std::size_t chunk_size = 1; true;) {
    std::erase_if(suspects, [&](Literal literal) {
      if (oracle.is_known(literal)) entailed[literal.variable()] = true;
      return entailed[literal.variable()];
    });
    if (suspects.empty() || limits.reached()) break;
    Clause some_is_false;
    for (const Literal literal : suspects) {
      oracle.prefer(~literal);
      if (some_is_false.size() < chunk_size) some_is_false.add(~literal);
    }

    const Status status = oracle.satisfy(some_is_false, limits);
    if (status == Status::unknown) break;
    if (status == Status::sat) {
      std::erase_if(suspects, [&](Literal literal) { return !oracle.is_true(literal); });
      chunk_size = 1;
    } else {
      for (const Literal literal : some_is_false) {
        entailed[literal.variable()] = true;
        oracle.note_entailed(~literal);
      }
      chunk_size *= 4;
    }
  }

  facts.complete = suspects.empty();
  for (const Variable symbol : order) {
    if (entailed[symbol]) facts.literals.push_back(in_model(symbol));
  }
  return facts;
}

}  // namespace satkit
