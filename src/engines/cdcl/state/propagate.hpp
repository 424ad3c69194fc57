#pragma once

#include <array>
#include <optional>

#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// A clause whose literals are all false.
class Conflict {
 public:
  explicit Conflict(ClauseRef ref) : ref_(ref) {}
  /// The clause that is an antecedent for this literal.
  Conflict(Literal literal, Antecedent antecedent)
      : ref_(antecedent.is_short() ? ClauseRef::none : antecedent.ref()),
        short_{literal, antecedent.others()[0], antecedent.others()[1]} {}

  /// None for a clause that is spelt out.
  ClauseRef ref() const { return ref_; }
  ClauseView literals(const Arena& arena) const {
    if (ref_ != ClauseRef::none) return arena[ref_];
    return ClauseView(short_).first(short_[1] == short_[2] ? 2 : 3);
  }
  /// The clause as the antecedent for one of its literals.
  Antecedent antecedent_for(Literal literal) const {
    if (ref_ != ClauseRef::none) return Antecedent(ref_);
    const auto other = [&](Literal member) { return member == literal ? short_[0] : member; };
    return {other(short_[1]), other(short_[2])};
  }

 private:
  ClauseRef ref_;
  std::array<Literal, 3> short_;
};

/// Unit propagation over two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik), up to
/// the first conflict.
std::optional<Conflict> propagate(Database& database);

/// Propagates at level 0, where a conflict refutes the formula. Returns whether it still stands.
bool propagate_fixed(Database& database);

}  // namespace satkit::cdcl
