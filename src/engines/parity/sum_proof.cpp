// An equation becomes a chain: a new variable for the parity of each prefix of its variables, the
// last of which is a unit (Philipp and Rebola-Pardo). All chains follow one order, so two are added
// in one walk along both, as Bryant does with decision diagrams. Adding the terms up as a balanced
// tree makes the proof n log n long, like Chew and Heule's, whatever the formula's graph.

#include "engines/parity/sum_proof.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>

namespace satkit::parity {
namespace {

struct Chain {
  Equation equation;
  std::vector<Variable> prefixes;  // The nth is the parity of the first n + 1 variables.
};

// A place in a chain.
struct ChainCursor {
  const Chain* chain;
  std::size_t passed = 0;

  std::optional<Variable> next() const {
    if (passed == chain->prefixes.size()) return std::nullopt;
    return chain->equation.variables[passed];
  }
  // Says that the variables passed have even parity.
  Equation prefix() const {
    return passed == 0 ? Equation() : Equation{{chain->prefixes[passed - 1]}};
  }
};

Clause extended(Clause clause, Literal literal) {
  clause.add(literal);
  return clause;
}

class SumProver {
 public:
  SumProver(ProofObserver& proof, std::size_t& variable_count, EarnedBudget& budget)
      : proof_(proof), variable_count_(variable_count), budget_(budget) {}

  void prove(const std::vector<Equation>& terms) {
    // Sums of equally many terms are added as soon as both exist, so few chains live at a time.
    std::vector<Chain> chains;
    const auto add_last_two = [&] {
      Chain sum = add(chains[chains.size() - 2], chains.back());
      chains.pop_back();
      chains.back() = std::move(sum);
    };
    for (std::size_t count = 1; count <= terms.size(); ++count) {
      chains.push_back(from_clauses(terms[count - 1]));
      for (int carries = std::countr_zero(count); carries > 0; --carries) add_last_two();
    }
    while (chains.size() > 1) add_last_two();
    const Equation& sum = chains[0].equation;
    for_each_clause(sum.variables, sum.is_odd, [&](const Clause& clause) { proof_.add(clause); });
    forget(chains[0]);
  }

 private:
  template <typename Visitor>
  static void for_each_definition(const Chain& chain, Visitor visit) {
    for (std::size_t index = 1; index < chain.prefixes.size(); ++index) {
      const std::array link{chain.prefixes[index], chain.prefixes[index - 1],
                            chain.equation.variables[index]};
      for_each_clause(link, false, visit);
    }
  }

  Chain define(Equation equation) {
    budget_.spend(1000 * equation.variables.size());
    Chain chain{std::move(equation)};
    for (const Variable variable : chain.equation.variables) {
      const bool is_first = chain.prefixes.empty();
      chain.prefixes.push_back(is_first ? variable
                                        : Variable(static_cast<std::uint32_t>(variable_count_++)));
    }
    for_each_definition(chain, [&](const Clause& clause) { proof_.add(clause); });
    return chain;
  }

  void forget(const Chain& chain) {
    for_each_definition(chain, [&](const Clause& clause) { proof_.remove(clause); });
  }

  static Literal claim_of(const Chain& chain) {
    return Literal(chain.prefixes.back(), chain.equation.is_odd);
  }

  // Splits on every variable but the last, and then merges the cases.
  Chain from_clauses(const Equation& equation) {
    Chain chain = define(equation);
    const auto for_each_case = [&](std::size_t depth, auto visit) {
      for (std::uint32_t bits = 0; bits < 1U << depth; ++bits) {
        visit(extended(forbid(std::span(equation.variables).first(depth), bits), claim_of(chain)));
      }
    };
    for (std::size_t depth = equation.variables.size(); depth-- > 0;) {
      for_each_case(depth, [&](const Clause& clause) { proof_.add(clause); });
      if (depth + 1 == equation.variables.size()) continue;
      for_each_case(depth + 1, [&](const Clause& clause) { proof_.remove(clause); });
    }
    return chain;
  }

  // At each variable in turn, shows that the three chains' prefixes up to it have even parity.
  Chain add(const Chain& first, const Chain& second) {
    Chain sum = define(first.equation + second.equation);
    std::array cursors{ChainCursor{&first}, ChainCursor{&second}, ChainCursor{&sum}};
    Equation invariant;
    while (const std::optional<Variable> variable = least_next(cursors)) {
      Equation advanced;
      for (ChainCursor& cursor : cursors) {
        if (cursor.next() == variable) ++cursor.passed;
        advanced = advanced + cursor.prefix();
      }
      derive_by_cases(advanced, *variable);
      retract(std::exchange(invariant, std::move(advanced)));
    }
    if (!sum.prefixes.empty()) proof_.add(Clause{claim_of(sum)});
    if (sum.equation.is_contradiction()) return sum;
    retract(invariant);
    forget(first);
    forget(second);
    return sum;
  }

  static std::optional<Variable> least_next(const std::array<ChainCursor, 3>& cursors) {
    std::optional<Variable> least;
    for (const ChainCursor& cursor : cursors) {
      if (cursor.next() && (!least || cursor.next() < least)) least = cursor.next();
    }
    return least;
  }

  void derive_by_cases(const Equation& equation, Variable split) {
    budget_.spend(1000);
    const bool needs_cases = !std::ranges::binary_search(equation.variables, split);
    for_each_clause(equation.variables, false, [&](const Clause& clause) {
      const Clause one_case = extended(clause, Literal(split));
      if (needs_cases) proof_.add(one_case);
      proof_.add(clause);
      if (needs_cases) proof_.remove(one_case);
    });
  }

  void retract(const Equation& equation) {
    for_each_clause(equation.variables, false,
                    [&](const Clause& clause) { proof_.remove(clause); });
  }

  ProofObserver& proof_;
  std::size_t& variable_count_;
  EarnedBudget& budget_;
};

}  // namespace

std::size_t proof_size(const std::vector<Equation>& terms) {
  std::size_t length = 0;
  for (const Equation& term : terms) length += term.variables.size();
  return length * (1 + std::bit_width(terms.size()));
}

void prove_sum(const std::vector<Equation>& terms, ProofObserver& proof,
               std::size_t& variable_count, EarnedBudget& budget) {
  SumProver(proof, variable_count, budget).prove(terms);
}

}  // namespace satkit::parity
