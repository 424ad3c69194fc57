#include "reason/explain/tracing/derivations.hpp"

#include <algorithm>
#include <numeric>

namespace satkit::tracing {

Derivations::Derivations(std::size_t given_count)
    : given_count_(static_cast<Id>(given_count)),
      marks_(given_count + 1),
      necessities_(given_count + 1, Necessity::undecided),
      starts_(given_count + 2) {
  necessities_[necessary_id()] = Necessity::necessary;
}

Derivations::Id Derivations::add(std::span<const Id> parents) {
  Mask marks = 0;
  for (const Id parent : parents) {
    if (is_necessary(parent)) continue;
    marks |= marks_[parent];
    parents_.push_back(parent);
  }
  if (parents_.size() == starts_.back()) return necessary_id();
  marks_.push_back(marks);
  necessities_.push_back(Necessity::undecided);
  starts_.push_back(static_cast<std::uint32_t>(parents_.size()));
  return size() - 1;
}

std::vector<std::uint32_t> Derivations::count_uses(std::span<const Id> roots) const {
  std::vector<std::uint32_t> uses(size());
  for (const Id root : roots) ++uses[root];
  for (Id id = size() - 1; id > necessary_id(); --id) {
    if (uses[id] == 0) continue;
    for (const Id parent : parents(id)) ++uses[parent];
  }
  return uses;
}

void Derivations::revise(std::span<const Premise> premises) {
  for (Id id = 0; id < given_count_; ++id) {
    marks_[id] = premises[id].marks;
    necessities_[id] = premises[id].necessity;
  }
  for (Id id = necessary_id() + 1; id < size(); ++id) {
    Premise inherited{Necessity::necessary};
    for (const Id parent : parents(id)) {
      inherited.marks |= marks_[parent];
      inherited.necessity = std::max(inherited.necessity, necessities_[parent]);
    }
    marks_[id] = inherited.marks;
    necessities_[id] = inherited.necessity;
  }
}

std::vector<Derivations::Id> Derivations::collect_garbage(std::span<const Id> roots) {
  const std::vector<std::uint32_t> uses = count_uses(roots);
  std::vector<Id> renumbered(size(), necessary_id());
  std::iota(renumbered.begin(), renumbered.begin() + given_count_, 0);

  // All moves toward the front, so this can be done in place.
  Id kept = necessary_id() + 1;
  std::uint32_t written = 0;
  std::uint32_t end = 0;
  for (Id id = kept; id < size(); ++id) {
    const std::uint32_t start = end;
    end = starts_[id + 1];
    if (uses[id] == 0 || is_necessary(id)) continue;
    for (std::uint32_t position = start; position < end; ++position) {
      const Id parent = renumbered[parents_[position]];
      if (!is_necessary(parent)) parents_[written++] = parent;
    }
    marks_[kept] = marks_[id];
    necessities_[kept] = necessities_[id];
    renumbered[id] = kept++;
    starts_[kept] = written;
  }
  truncate(kept);
  return renumbered;
}

Derivations::Id Derivations::collapse(Mask without) {
  truncate(necessary_id() + 1);
  std::vector<Id> all;
  for (Id id = 0; id < given_count_; ++id) {
    if (!is_dropped(id) && (marks_[id] & without) == 0) all.push_back(id);
  }
  return add(all);
}

void Derivations::truncate(Id size) {
  marks_.resize(size);
  necessities_.resize(size);
  starts_.resize(std::size_t{size} + 1);
  parents_.resize(starts_.back());
}

}  // namespace satkit::tracing
