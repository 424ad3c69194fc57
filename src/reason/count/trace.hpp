#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/count/number.hpp"
#include "satkit/clause.hpp"

namespace satkit::counting {

/// Thrown where a trace would take more than its memory.
struct TraceIsFull {};

/// What a count has added and multiplied, over the KB's variables: a decision-DNNF (Huang and
/// Darwiche). A node is the sum of its one or two branches, and a branch the product of its
/// factors. Each way down through it meets every counted variable once.
class Trace {
 public:
  enum class Node : std::uint32_t { one };  ///< The first has one branch, without factors.

  struct Factor {
    enum class Kind : std::uint32_t { fixed, free, node };

    Factor(Kind its_kind, std::uint32_t its_value) : kind(its_kind), value(its_value) {}

    Kind kind : 2;
    std::uint32_t value : 30;  ///< A literal's code, or a node.

    Literal literal() const { return Literal::from_code(value); }  ///< If free, of either sign.
  };
  /// A run of factors.
  struct Branch {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };
  /// The first stands for the second, which has left the formula.
  using Equivalence = std::array<Literal, 2>;

  Trace(std::size_t variable_count, std::size_t most_bytes);

  // Building. Factors wait on a stack until their branch is closed.
  void push(Factor::Kind kind, Literal literal, const std::shared_ptr<const Weights>& weights);
  void push(Node node) {
    waiting_.push_back({Factor::Kind::node, static_cast<std::uint32_t>(node)});
  }
  std::size_t waiting_count() const { return waiting_.size(); }
  void drop_from(std::size_t first) { waiting_.resize(first, {Factor::Kind::node, 0}); }
  Branch close_branch(std::size_t first);
  /// Throws `TraceIsFull`.
  Node add_node(std::span<const Branch> branches);
  /// Replaces the free factors from `first` on by the ways to make one of their literals true.
  void require_any(std::size_t first);
  void merge(Literal representative, Literal gone) {
    equivalences_.push_back({representative, gone});
  }
  /// Makes the root of all that waits.
  void finish();

  /// Works out the weight below each node, which the rest needs. Throws `TraceIsFull` and
  /// `Interrupted`.
  void weigh(Arithmetic::Precision precision, Pacer& pacer);
  const Number& total() const { return values_.back(); }
  /// For each of these counted variables, the weight of the models in which it is true, by one pass
  /// from the root (Darwiche). The trace was weighed exactly, and the total is not 0. Throws as
  /// `weigh` does.
  PerVariable<Number> weights_of_true(std::span<const Variable> variables, Pacer& pacer) const;
  /// Appends a model's values for enough variables to settle the other counted ones, by one walk
  /// from the root (Sharma, Gupta, Roy and Meel).
  void draw(Random& random, std::vector<Literal>& literals) const;

 private:
  struct Sum {
    std::array<Branch, 2> branches;
    std::uint32_t count;
  };

  std::span<const Factor> factors_of(Branch branch) const {
    return std::span(factors_).subspan(branch.begin, branch.end - branch.begin);
  }
  const Weights& weights_of(Literal literal) const;
  std::vector<bool> nodes_above(const PerVariable<bool>& is_wanted, Pacer& pacer) const;
  Node append(std::span<const Branch> branches);
  std::size_t bytes() const;

  std::size_t most_bytes_;
  PerVariable<std::shared_ptr<const Weights>> weights_;  // Null for 1 and 1.
  std::vector<Equivalence> equivalences_;
  std::vector<Factor> waiting_;
  std::vector<Factor> factors_;
  std::vector<Sum> sums_;  // Each after those that it has as factors.
  // Of each node that the root reaches.
  std::vector<Number> values_;
  std::vector<Number> first_values_;  // Of its first branch, if it has two.
};

}  // namespace satkit::counting
