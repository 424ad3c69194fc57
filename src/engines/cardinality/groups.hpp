#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engines/cardinality/cardinality.hpp"
#include "engines/cardinality/prober.hpp"
#include "satkit/proof.hpp"

namespace satkit::cardinality {

/// What a literal is to the argument that is being built.
enum class Membership {
  grouped,  ///< It is in another group already.
  sibling,  ///< It is in the same clause as the literal that needs a group.
  chosen,   ///< It is in another clause of the argument.
  free,
};

/// A literal that needs a group.
struct GroupRequest {
  Literal literal;
  std::size_t clause_size = 0;
  std::size_t least_size = 2;  ///< Of a group that is of any use.
  std::function<Membership(Literal)> membership;

  /// Only the first group of a long clause must be more than a pair.
  bool is_first() const { return least_size > 2; }
  bool may_join(Literal other) const { return membership(other) >= Membership::chosen; }
  /// Whether `other` is in a clause of a size like this one's, as a helper seldom is.
  bool is_alike(Literal other, GroupProber& prober) const {
    return 2 * prober.longest_clause(other) > std::min<std::size_t>(clause_size, UINT8_MAX);
  }
};

// Each of these looks for a group with the literal, and gives it alone if there is none. Members
// are guessed, but what is returned has been shown to hold. They leave the prober without
// assumptions.

/// At most one (AMO): each member makes the later ones false. Propagation sees through any encoding
/// (Biere, Le Berre, Lonca and Manthey, 2014).
Group find_clique(const GroupRequest& request, Reach reach, GroupProber& prober);

/// At most k, for k over 1, where a clause forbids each subset of k + 1.
Group find_subset_group(const GroupRequest& request, GroupProber& prober);

/// At most k, for k over 1, by a sequential counter (Sinz, 2005).
Group find_counter_group(const GroupRequest& request, GroupProber& prober);

/// Shows that a counter lets at most `capacity` of its inputs be true, without trying their
/// subsets. It takes the inputs in order and keeps, for each t, what unit propagation yields in
/// every case where t of those so far are true: in a sequential counter, that holds the register
/// bit for "at least t". Any order is sound, but only the counter's own or its reverse succeeds.
class CounterCheck {
 public:
  /// Absent if the case cannot occur.
  using Consequences = std::optional<std::vector<Literal>>;

  CounterCheck(std::size_t capacity, GroupProber& prober) : prober_(&prober), given_(capacity + 1) {
    given_.front().emplace();
  }

  /// Whether `input` must be false once `capacity` of the inputs so far are true.
  bool bounds(Literal input) {
    const bool is_possible = assume(given_.back(), input);
    prober_->retract();
    return !is_possible;
  }

  // At least t are true now if t were before, or if t - 1 were and the input is.
  void add(Literal input) {
    for (std::size_t count = given_.size() - 1; count > 0; --count) {
      Consequences& shared = given_[count];
      if (assume(given_[count - 1], input)) {
        if (!shared) shared.emplace(prober_->implied().begin(), prober_->implied().end());
        std::erase_if(*shared,
                      [this](Literal known) { return prober_->value(known) != Truth::is_true; });
      }
      prober_->retract();
    }
  }

  const Consequences& given_at_least(std::size_t count) const { return given_[count]; }

 private:
  bool assume(const Consequences& consequences, Literal input) {
    return consequences && prober_->assume(*consequences) && prober_->assume(input);
  }

  GroupProber* prober_;
  std::vector<Consequences> given_;
};

/// Writes a DRAT refutation, unless it would be too long. Returns whether it did.
bool write_refutation(const Argument& argument, GroupProber& prober, ProofObserver& proof);

}  // namespace satkit::cardinality
