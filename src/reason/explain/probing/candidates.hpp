#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/work/pacer.hpp"

namespace satkit {

/// What is known of a sentence's part in a clash.
enum class Role : std::uint8_t {
  undecided,
  needed,
  /// Out of the clash, and never decides whether some of the others have a model. Refutations may
  /// use it, as it often completes a gate or a group.
  spare,
  dropped,
};

constexpr bool is_in_clash(Role role) { return role == Role::undecided || role == Role::needed; }

/// A working copy of the sentences of a KB that are in the clash, numbered anew, as are their
/// variables. No clause repeats a literal.
struct Candidates {
  /// Takes a role for each sentence of the KB. Throws `Interrupted`.
  Candidates(const KB& kb, std::span<const Role> all_roles, Pacer& pacer);

  std::size_t size() const { return roles.size(); }
  Role role_of_clause(std::size_t clause) const { return roles[sentence_of[clause]]; }

  ClauseSet clauses;
  std::vector<std::uint32_t> sentence_of;  ///< For each clause.
  // For each sentence.
  std::vector<Role> roles;
  std::vector<std::uint32_t> sources;        ///< Its index in the KB.
  std::vector<std::uint32_t> first_clauses;  ///< With one more at the end.
};

}  // namespace satkit
