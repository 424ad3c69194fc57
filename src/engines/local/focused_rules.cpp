#include "engines/local/focused_rules.hpp"

#include <algorithm>
#include <array>

#include "core/numbers/arithmetic.hpp"

namespace satkit::local {

std::vector<double> break_weights(std::size_t clause_length, std::size_t most_breaks) {
  constexpr std::array<double, 4> decay_from_length_four = {2.85, 3.7, 5.1, 5.4};
  constexpr double least_weight = 1e-280;
  std::vector<double> weights(most_breaks + 1);
  double weight = 1;
  for (std::size_t breaks = 0; breaks <= most_breaks; ++breaks) {
    if (clause_length <= 3) {
      weights[breaks] = 1 / portable_power(0.9 + static_cast<double>(breaks), 2.06);
    } else {
      weights[breaks] = weight;
      const double decay = decay_from_length_four[std::min<std::size_t>(clause_length, 7) - 4];
      weight = std::max(weight / decay, least_weight);
    }
  }
  return weights;
}

}  // namespace satkit::local
