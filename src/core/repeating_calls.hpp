#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "satkit/formula.hpp"

namespace satkit {

/// `ite` and `equivalent` become connectives that use an item twice, so that nested ones double in
/// print at each level. This finds them again, in a formula that would grow too long without.
class RepeatingCalls {
 public:
  struct Found {
    std::string_view name;
    std::vector<Formula::Node> items;
  };

  explicit RepeatingCalls(const Formula& formula);

  /// The call to print for the node, if any.
  std::optional<Found> at(Formula::Node node) const;
  /// How many symbols and constants are printed.
  double printed_size() const { return printed_size_; }

 private:
  double measure() const;

  const Formula& formula_;
  bool is_needed_ = false;
  double printed_size_;
};

}  // namespace satkit
