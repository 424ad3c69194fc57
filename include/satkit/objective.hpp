#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/assignment.hpp"
#include "satkit/clause.hpp"
#include "satkit/formula.hpp"

namespace satkit {

/// Where a sentence or a wish came from, beside its line. Any part may be empty.
struct Origin {
  std::string_view file;
  std::string_view label;     ///< As written before it, such as `R1` or `3`.
  std::string_view bindings;  ///< For a pass of a loop, its variables: `x=2, y=1`.
  friend bool operator==(const Origin&, const Origin&) = default;
};

/// An objective's value, in units of its last decimal place.
__extension__ using Cost = __int128;

/// The most that the sizes of an objective's weights may add up to, in those units.
inline constexpr std::uint64_t max_total_weight = UINT64_MAX - 1;

/// What makes one model better than another: a constant plus a sum of weighted formulas.
///
///     Objective price(Objective::Kind::minimize);
///     price.add({999, 2}, Formula(radio));  // 9.99 if there is a radio
///     price.add_constant({100});
///     kb.add_objective(std::move(price));
class Objective {
 public:
  enum class Kind {
    minimize,  ///< A term counts if it is true, and less is better.
    maximize,  ///< A term counts if it is true, and more is better.
    wishes,    ///< A term counts if it is false, and less is better.
  };

  /// The number `units` / 10^`decimals`, of either sign: 9.99 is `{999, 2}`.
  struct Weight {
    std::int64_t units = 1;
    unsigned decimals = 0;
  };
  static constexpr unsigned max_decimals = 18;

  /// Valid until the objective changes.
  struct Term {
    std::int64_t weight = 0;           ///< In the objective's units.
    const Formula* formula = nullptr;  ///< Null if the term is just `clause`.
    ClauseView clause;
    std::size_t line = 0;  ///< In its file, from 1; 0 if it came from none.
    Origin origin;

    Formula to_formula() const { return formula != nullptr ? *formula : Formula(clause); }
  };

  explicit Objective(Kind kind) : kind_(kind) {}

  // Weights may differ in their decimals: all are brought to the finest. These throw `Error`, and
  // change nothing, if a weight would then pass 2^63 - 1 in size, or their sum `max_total_weight`.
  void add(Weight weight, Formula formula, std::size_t line = 0, const Origin& origin = {});
  void add(Weight weight, ClauseView clause, std::size_t line = 0, const Origin& origin = {});
  void add_constant(Weight amount);

  Kind kind() const { return kind_; }
  /// A unit of its weights and values is 10^-`decimals()`.
  unsigned decimals() const { return decimals_; }
  std::int64_t constant() const { return constant_; }
  std::size_t size() const { return entries_.size(); }
  Term operator[](std::size_t index) const;
  /// Its variables, sorted, each once.
  std::vector<Variable> variables() const;

  /// Whether the term adds its weight to the value. The model assigns all its variables.
  bool counts(std::size_t index, const Assignment& model) const;
  Cost value(const Assignment& model) const;
  /// A value as a decimal, without needless zeros: `607.5`.
  std::string to_string(Cost value) const;

 private:
  struct Entry {
    std::int64_t weight;
    std::uint32_t literals_end;
    std::uint32_t formula;
    std::uint32_t line;
    std::uint32_t origin;
  };
  struct OwnedOrigin {
    std::string file;
    std::string label;
    std::string bindings;
  };
  static constexpr std::uint32_t none = UINT32_MAX;

  ClauseView clause_of(std::size_t index) const;
  std::int64_t admit(Weight weight, bool is_constant);
  void append(std::int64_t weight, std::uint32_t formula, std::size_t line, const Origin& origin);

  Kind kind_;
  unsigned decimals_ = 0;
  std::int64_t constant_ = 0;
  std::int64_t largest_ = 0;  // Of the weights' sizes.
  std::uint64_t total_ = 0;
  std::vector<Entry> entries_;
  std::vector<Literal> literals_;
  std::vector<Formula> formulas_;
  std::vector<OwnedOrigin> origins_;
};

}  // namespace satkit
