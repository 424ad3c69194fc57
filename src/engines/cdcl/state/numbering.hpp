#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"

namespace satkit::cdcl {

/// Maps the caller's variables to the engine's, which are numbered densely as they first occur.
/// A huge variable number thus costs next to nothing.
class InnerNumbering {
 public:
  /// The caller's variables.
  std::size_t declared_count() const { return declared_count_; }
  /// Throws `Error` if a proof uses one of them as its own.
  void declare(std::size_t count);

  std::size_t inner_count() const { return outer_.size(); }
  std::optional<Literal> find(Literal outer) const {
    const std::uint32_t index = outer.variable().index();
    const std::size_t page = index / page_size;
    if (page >= pages_.size() || index % page_size >= pages_[page].size()) return std::nullopt;
    const Variable inner = pages_[page][index % page_size];
    if (inner == absent) return std::nullopt;
    return Literal(inner, outer.is_positive());
  }

  /// Makes the engine's next variable stand for `outer`.
  void add(Variable outer);
  /// Makes it one of the engine's own. A proof needs a number for it that the caller cannot have.
  void add_own(bool is_in_proof);
  /// From now on the engine's own variables have such numbers, and are found by them.
  void share_own() { shares_own_ = true; }
  /// Whether other engines can know it.
  bool is_shared(Variable inner) const { return shares_own_ || is_callers(inner); }

  bool is_callers(Variable inner) const { return outer_[inner].index() < declared_count_; }
  Literal outer(Literal inner) const {
    return Literal(outer_[inner.variable()], inner.is_positive());
  }

 private:
  static constexpr std::size_t page_size = 1 << 12;
  static constexpr Variable absent{UINT32_MAX};

  void enter(Variable outer);

  std::vector<std::vector<Variable>> pages_;
  PerVariable<Variable> outer_;
  std::size_t declared_count_ = 0;
  std::size_t proof_variable_count_ = 0;
  bool shares_own_ = false;
};

}  // namespace satkit::cdcl
