#include "engines/lookahead/node_formula.hpp"

#include <algorithm>

namespace satkit::lookahead {

NodeFormula::NodeFormula(const ClauseSet& clauses)
    : weights(2 * clauses.variable_count(), 1.0F), support(2 * clauses.variable_count()) {
  for (std::uint32_t index = 0; index < clauses.variable_count(); ++index) {
    originals_.emplace_back(index);
  }
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    add(clauses[index]);
    for (const Literal literal : clauses[index]) support[literal] = 1;
  }
}

std::size_t NodeFormula::literal_count(std::size_t shortest) const {
  std::size_t count = long_clauses_.literal_count() + (shortest <= 2 ? 2 * learned_.size() : 0);
  for (std::size_t length = shortest; length <= longest_short; ++length) {
    count += length * clause_count(length);
  }
  return count;
}

void NodeFormula::learn(Literal first, Literal second) {
  learned_.push_back({first, second});
  support[first] += 1;
  support[second] += 1;
}

void NodeFormula::add(ClauseView clause) {
  if (clause.size() > longest_short) {
    long_clauses_.add(clause);
    return;
  }
  LengthGroup& group = groups_[clause.size()];
  const std::size_t start = group.count++ * clause.size();
  group.make_room(start + clause.size());
  std::copy(clause.begin(), clause.end(), group.literals.data() + start);
}

void NodeFormula::reduce(const NodeFormula& source, const PathAssignment& path) {
  renumber(source, path);
  reduce_short(source);
  reduce_learned(source);
  reduce_long(source);
}

void NodeFormula::renumber(const NodeFormula& source, const PathAssignment& path) {
  images_.resize(2 * source.variable_count());
  originals_.resize(source.variable_count());
  weights.resize(2 * source.variable_count());
  std::uint32_t count = 0;
  for (std::uint32_t index = 0; index < source.variable_count(); ++index) {
    const Literal from{Variable(index)};
    const Literal to{Variable(count)};
    const Literal original = source.original(from);
    static constexpr std::array<std::uint32_t, 3> lengths{0, 1, Image::satisfied};
    const int value = static_cast<int>(path.value(original));
    images_[from] = {to, lengths[1 + value]};
    images_[~from] = {~to, lengths[1 - value]};
    originals_[to.variable()] = original.variable();
    weights[to] = source.weights[from];
    weights[~to] = source.weights[~from];
    count += value == 0 ? 1 : 0;
  }
  originals_.resize(count);
  weights.resize(2 * count);
  support.assign(2 * count, 1.0F);
}

// Every clause is written, the true and the empty ones to a place where they are forgotten.
void NodeFormula::reduce_short(const NodeFormula& source) {
  std::array<Literal, longest_short + 1> forgotten;
  std::array<Literal*, Image::satisfied + 1> ends{};
  ends.fill(forgotten.data());
  std::size_t most_clauses = 0;
  for (std::size_t length = longest_short; length > 0; --length) {
    most_clauses += source.clause_count(length);
    groups_[length].make_room(most_clauses * length + 1);
    ends[length] = groups_[length].literals.data();
  }
  std::size_t empty_count = 0;
  const Image* const images = images_.data();
  source.for_each_short<1, longest_short>([&](auto clause) {
    std::uint32_t length = 0;
    for (const Literal literal : clause) length += images[literal.code()].length;
    length = std::min(length, Image::satisfied);
    Literal* next = ends[length];
    ends[length] += length % Image::satisfied;
    empty_count += length == 0 ? 1 : 0;
    for (const Literal literal : clause) {
      const Image image = images[literal.code()];
      *next = image.literal;
      next += image.length % Image::satisfied;
    }
  });
  groups_[0].count = empty_count;
  for (std::size_t length = 1; length <= longest_short; ++length) {
    LengthGroup& group = groups_[length];
    group.count = static_cast<std::size_t>(ends[length] - group.literals.data()) / length;
  }
}

void NodeFormula::reduce_learned(const NodeFormula& source) {
  learned_.clear();
  for (const auto& [first_literal, second_literal] : source.learned_) {
    const Image first = images_[first_literal];
    const Image second = images_[second_literal];
    const std::uint32_t length = first.length + second.length;
    if (length == 2) learned_.push_back({first.literal, second.literal});
    if (length == 1) add(std::array{first.length == 1 ? first.literal : second.literal});
    if (length == 0) add({});
  }
}

void NodeFormula::reduce_long(const NodeFormula& source) {
  if (long_clauses_.size() != 0) long_clauses_ = ClauseSet();
  std::vector<Literal> rest;
  source.for_each_long([&](ClauseView clause) {
    rest.clear();
    for (const Literal literal : clause) {
      const Image image = images_[literal];
      if (image.length == Image::satisfied) return;
      if (image.length == 1) rest.push_back(image.literal);
    }
    add(rest);
  });
}

}  // namespace satkit::lookahead
