#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace satkit {

/// What is known of a sentence's or a clause's part in the MUS that is sought. A derived clause has
/// the greatest of its parents'.
enum class Necessity : std::uint8_t {
  necessary,  ///< Here to stay, so there is no need to know what depends on it.
  undecided,
  /// Out of the MUS, and never decides whether some of the others have a model. Refutations may use
  /// it, as it often completes a gate or a group.
  blocked,
  dropped,
};

namespace tracing {

/// A set of up to 64 marks that the caller puts on given clauses, and their consequences inherit.
using Mask = std::uint64_t;

struct Premise {
  Necessity necessity = Necessity::undecided;
  Mask marks = 0;
};

/// Which clauses each derived clause was resolved from. Given clause i is derivation i, and parents
/// come before their children, so one pass in either direction visits them in order.
class Derivations {
 public:
  using Id = std::uint32_t;

  explicit Derivations(std::size_t given_count);

  Id size() const { return static_cast<Id>(marks_.size()); }
  std::size_t parent_count() const { return parents_.size(); }
  bool is_given(Id id) const { return id < given_count_; }
  Mask marks(Id id) const { return marks_[id]; }
  bool is_necessary(Id id) const { return necessities_[id] == Necessity::necessary; }
  bool is_dropped(Id id) const { return necessities_[id] == Necessity::dropped; }
  /// Those that are not necessary, in the order of resolution.
  std::span<const Id> parents(Id id) const {
    return {parents_.data() + starts_[id], starts_[id + 1] - starts_[id]};
  }

  Id add(std::span<const Id> parents);
  /// For each derivation, how often it is a root, or a parent of one that the roots depend on.
  std::vector<std::uint32_t> count_uses(std::span<const Id> roots) const;

  /// Takes one premise for each given clause, and passes them on to all that is derived.
  void revise(std::span<const Premise> premises);
  /// Keeps only what the roots depend on. Returns the new number for each old one.
  std::vector<Id> collect_garbage(std::span<const Id> roots);
  /// Gives up all derivations for one that depends on every undecided clause without these marks.
  Id collapse(Mask without);

 private:
  // Stands for all that is derived from necessary clauses alone.
  Id necessary_id() const { return given_count_; }
  void truncate(Id size);

  Id given_count_;
  std::vector<Mask> marks_;
  std::vector<Necessity> necessities_;
  std::vector<std::uint32_t> starts_;
  std::vector<Id> parents_;
};

}  // namespace tracing
}  // namespace satkit
