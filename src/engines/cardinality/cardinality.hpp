#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"

namespace satkit::cardinality {

/// How the KB states a capacity.
enum class Encoding {
  subsets,  ///< Any one more than the capacity lead straight to a conflict.
  counter,  ///< A sequential counter takes the literals in their order.
};

/// Literals of which the KB lets at most `capacity` be true.
struct Group {
  std::vector<Literal> literals;
  std::size_t capacity = 1;
  Encoding encoding = Encoding::subsets;
};

/// Why a KB has no model: each of these clauses needs a true literal of its own, all their literals
/// lie in these groups, and the groups allow fewer true literals than there are clauses. Literals
/// that unit propagation makes false are left aside.
struct Argument {
  std::vector<std::size_t> clauses;  ///< Indices into the KB, ascending.
  std::vector<Group> groups;

  /// How many true literals the groups allow together.
  std::size_t capacity() const {
    std::size_t sum = 0;
    for (const Group& group : groups) sum += group.capacity;
    return sum;
  }
};

struct CardinalityResult {
  /// There if the KB was shown unsatisfiable. It has been checked against the KB.
  std::optional<Argument> argument;
  /// Otherwise, values to start a search from, where clauses could be matched with groups. No
  /// variable is there twice. Often empty.
  std::vector<Literal> phases;
  std::uint64_t work = 0;  ///< In units of roughly a memory access.
};

/// Looks for a pigeonhole argument. Call it once, before any other engine writes to the proof. That
/// receives a whole refutation if one is found, and otherwise nothing, unless the limits cut it
/// short. Its new variables follow the KB's. An argument whose proof is too long is not used. The
/// search gives up once its work has passed `most_work`.
CardinalityResult refute_by_cardinality(const KB& kb, ProofObserver* proof = nullptr,
                                        const Limits& limits = {},
                                        std::uint64_t most_work = UINT64_MAX);

/// The argument in words. The first line says that these clauses need more than these groups allow,
/// and the others list the first few of each.
std::vector<std::string> explain(const Argument& argument, const KB& kb);

}  // namespace satkit::cardinality
