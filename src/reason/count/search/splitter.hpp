#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "reason/count/problem.hpp"
#include "reason/count/search/cache.hpp"
#include "reason/count/search/learner.hpp"

namespace satkit::counting {

/// A part of one of the splitter's rows.
struct Stretch {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
  template <typename Item>
  std::span<Item> of(std::vector<Item>& row) const {
    return std::span(row).subspan(begin, size());
  }
};

/// Variables that no open clause ties to any others.
struct Component {
  Stretch variables;
  Stretch binaries;
  Stretch longer;
  bool has_counted = false;
};

/// Tells a search what is left after a decision, and what to decide next. It is asked only under
/// assignments that leave no unit or false clause.
class Splitter {
 public:
  virtual ~Splitter() = default;

  /// To be split before any decision.
  virtual Component whole() const = 0;
  /// Appends the components within `whole`. What needs no search goes into `product`.
  virtual void split(const Component& whole, std::vector<Component>& components,
                     Product& product) = 0;
  /// Equal keys mean equal counts. Null if the component cannot come again. Valid until the next
  /// call.
  virtual const Key* key_of(const Component& component) = 0;
  /// Whether each component has a key, which stays the same once its assignment is undone.
  virtual bool has_lasting_keys() const { return false; }
  virtual Literal choose(const Component& component) = 0;

  std::span<const Variable> variables_of(const Component& component) {
    return component.variables.of(variables_);
  }
  /// The items visited since this was last asked.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 protected:
  std::vector<Variable> variables_;
  std::uint64_t work_ = 0;
};

}  // namespace satkit::counting
