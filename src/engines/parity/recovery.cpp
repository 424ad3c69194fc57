#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "core/clause_set.hpp"
#include "core/numbers/hashing.hpp"
#include "engines/parity/parity.hpp"

namespace satkit::parity {
namespace {

constexpr std::size_t longest_equation = 12;

// The same for all clauses of one equation.
std::uint64_t equation_hash(ClauseView clause) {
  std::uint64_t sum = 0;
  std::uint32_t signs = 0;
  for (const Literal literal : clause) {
    sum += scramble(literal.variable().index());
    signs ^= literal.code();
  }
  return scramble(sum + (signs & 1));
}

// Of an equation's clauses, how many must be there as they are.
std::size_t fewest_clauses(std::size_t length) {
  return length <= 3 ? length : std::min<std::size_t>(std::size_t{1} << (length - 2), UINT8_MAX);
}

// The assignments to an equation's variables that clauses forbid. Bit i is variable i's value.
class Cover {
 public:
  explicit Cover(const Equation& equation)
      : equation_(&equation),
        is_forbidden_(std::size_t{1} << equation.variables.size()),
        missing_(is_forbidden_.size() / 2) {}

  bool is_whole() const { return missing_ == 0; }

  // Returns whether the clause forbids a wrong assignment that was still allowed.
  bool add(ClauseView clause) {
    const std::optional<Subcube> cube = falsifying(clause);
    if (!cube) return false;
    const std::size_t before = missing_;
    for (std::uint32_t part = cube->open;; part = (part - 1) & cube->open) {
      const std::uint32_t bits = cube->bits | part;
      if (is_wrong(bits) && !is_forbidden_[bits]) --missing_;
      is_forbidden_[bits] = true;
      if (part == 0) return missing_ < before;
    }
  }

  bool is_own(ClauseView clause) const {
    const std::optional<Subcube> cube = falsifying(clause);
    return cube && cube->open == 0 && is_wrong(cube->bits);
  }

 private:
  struct Subcube {
    std::uint32_t bits = 0;
    std::uint32_t open = 0;
  };

  bool is_wrong(std::uint32_t bits) const { return has_odd_weight(bits) != equation_->is_odd; }

  // None if the clause has a variable twice, or one that the equation lacks.
  std::optional<Subcube> falsifying(ClauseView clause) const {
    const std::vector<Variable>& variables = equation_->variables;
    Subcube cube{.open = (1U << variables.size()) - 1};
    for (const Literal literal : clause) {
      const std::uint32_t bit =
          1U << (std::ranges::find(variables, literal.variable()) - variables.begin());
      if ((cube.open & bit) == 0) return std::nullopt;
      cube.open ^= bit;
      if (literal.is_negative()) cube.bits |= bit;
    }
    return cube;
  }

  const Equation* equation_;
  std::vector<bool> is_forbidden_;
  std::size_t missing_;
};

class EquationFinder {
 public:
  EquationFinder(const KB& kb, EarnedBudget& budget) : kb_(kb), budget_(budget) {}

  Recovered run() {
    found_.is_linear.resize(kb_.clause_count());
    find_lengths(3, longest_equation);
    if (!found_.equations.empty()) find_lengths(1, 2);
    return std::move(found_);
  }

 private:
  using HashedClause = std::pair<std::uint64_t, std::uint32_t>;  // A clause's hash and its index.

  void find_lengths(std::size_t shortest, std::size_t longest) {
    std::vector<HashedClause> candidates;
    for (std::uint32_t index = 0; index < kb_.clause_count(); ++index) {
      const ClauseView clause = kb_[index];
      budget_.spend(clause.size());
      if (clause.size() < shortest || clause.size() > longest) continue;
      candidates.emplace_back(equation_hash(clause), index);
    }
    drop_rare_hashes(candidates);
    budget_.spend(20 * candidates.size());
    std::ranges::sort(candidates);
    for (auto start = candidates.begin(); start != candidates.end();) {
      const auto end = std::find_if(start, candidates.end(), [&](const HashedClause& candidate) {
        return candidate.first != start->first;
      });
      examine({start, end});
      start = end;
    }
  }

  // Counting hashes spares most formulas the sorting.
  void drop_rare_hashes(std::vector<HashedClause>& candidates) const {
    std::vector<std::uint8_t> counts(std::bit_ceil(4 * candidates.size()));
    const std::size_t mask = counts.size() - 1;
    for (const auto& [hash, index] : candidates) {
      if (counts[hash & mask] < UINT8_MAX) ++counts[hash & mask];
    }
    std::erase_if(candidates, [&](const HashedClause& candidate) {
      return counts[candidate.first & mask] < fewest_clauses(kb_[candidate.second].size());
    });
  }

  void examine(std::span<const HashedClause> group) {
    const ClauseView first = kb_[group.front().second];
    if (group.size() < fewest_clauses(first.size())) return;
    budget_.spend(10 * group.size() * first.size());
    Equation equation{.is_odd = true};
    for (const Literal literal : first) {
      equation.variables.push_back(literal.variable());
      equation.is_odd ^= literal.is_negative();
    }
    std::ranges::sort(equation.variables);
    if (std::ranges::adjacent_find(equation.variables) != equation.variables.end()) return;

    Cover cover(equation);
    std::vector<std::uint32_t> sources;
    for (const auto& [hash, index] : group) {
      if (cover.add(kb_[index])) sources.push_back(index);
    }
    if (!cover.is_whole() && first.size() > 2) add_shorter_clauses(equation, cover, sources);
    if (!cover.is_whole()) return;
    for (const auto& [hash, index] : group) {
      if (cover.is_own(kb_[index])) found_.is_linear[index] = true;
    }
    found_.equations.push_back(std::move(equation));
    found_.sources.push_back(std::move(sources));
  }

  void add_shorter_clauses(const Equation& equation, Cover& cover,
                           std::vector<std::uint32_t>& sources) {
    constexpr std::size_t most_occurrences = 300;
    if (scanned_ > kb_.literal_count() / 4 + 100'000) return;
    if (!occurrences_) occurrences_.emplace(kb_, budget_.limits());
    for (const Variable variable : equation.variables) {
      for (const Literal literal : {Literal(variable), ~Literal(variable)}) {
        const std::span<const std::uint32_t> indices = (*occurrences_)[literal];
        if (indices.size() > most_occurrences) continue;
        budget_.spend(4 * indices.size());
        scanned_ += indices.size();
        for (const std::uint32_t index : indices) {
          const bool is_shorter = kb_[index].size() < equation.variables.size();
          if (is_shorter && cover.add(kb_[index])) sources.push_back(index);
        }
      }
    }
  }

  const KB& kb_;
  EarnedBudget& budget_;
  std::optional<Occurrences> occurrences_;
  std::size_t scanned_ = 0;
  Recovered found_;
};

}  // namespace

Recovered recover_equations(const KB& kb, EarnedBudget& budget) {
  return EquationFinder(kb, budget).run();
}

}  // namespace satkit::parity
