#pragma once

#include <cstddef>

#include "core/memory/indexed.hpp"
#include "satkit/clause.hpp"

namespace satkit::cdcl {

/// A scratch set of literals. Whoever marks some unmarks them again.
class Marks {
 public:
  explicit Marks(std::size_t variable_count = 0) : marks_(2 * variable_count) {}

  void grow(std::size_t variable_count) { marks_.resize(2 * variable_count); }

  bool operator[](Literal literal) const { return marks_[literal].is_set; }
  void mark(Literal literal) { marks_[literal].is_set = true; }
  void unmark(Literal literal) { marks_[literal].is_set = false; }
  void mark(ClauseView literals) {
    for (const Literal literal : literals) mark(literal);
  }
  void unmark(ClauseView literals) {
    for (const Literal literal : literals) unmark(literal);
  }

 private:
  struct Mark {  // A vector of plain bools would pack them, which is slower.
    bool is_set = false;
  };

  PerLiteral<Mark> marks_;
};

}  // namespace satkit::cdcl
