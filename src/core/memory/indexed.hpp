#pragma once

#include <vector>

#include "satkit/literal.hpp"

namespace satkit {

/// A table with an entry for each variable. It takes no other index.
template <typename Value>
class PerVariable : public std::vector<Value> {
 public:
  using std::vector<Value>::vector;

  decltype(auto) operator[](Variable key) { return std::vector<Value>::operator[](key.index()); }
  decltype(auto) operator[](Variable key) const {
    return std::vector<Value>::operator[](key.index());
  }
};

/// A table with an entry for each literal, so twice as long as there are variables.
template <typename Value>
class PerLiteral : public std::vector<Value> {
 public:
  using std::vector<Value>::vector;

  decltype(auto) operator[](Literal key) { return std::vector<Value>::operator[](key.code()); }
  decltype(auto) operator[](Literal key) const {
    return std::vector<Value>::operator[](key.code());
  }
};

}  // namespace satkit
