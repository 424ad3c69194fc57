#include "core/definitions.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "core/text/names.hpp"
#include "core/text/quoting.hpp"

namespace satkit {

std::string to_string(const Value& value) {
  if (!value.is_word()) return std::to_string(value.number());
  std::string text;
  append_index(text, value.word());
  return text;
}

ValueSet::ValueSet(std::vector<Value> cells, std::size_t width)
    : width_(width), cells_(std::move(cells)) {
  if (cells_.empty()) return;
  sort_columns();
  const std::vector<std::size_t>& order = orders_.front();
  std::vector<bool> is_repeat(order.size());
  for (std::size_t rank = 1; rank < order.size(); ++rank) {
    is_repeat[order[rank]] = std::ranges::equal(member_at(order[rank]), member_at(order[rank - 1]));
  }
  std::vector<Value> kept;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    if (!is_repeat[cell / width]) kept.push_back(cells_[cell]);
  }
  if (kept.size() == cells_.size()) return;
  cells_ = std::move(kept);
  sort_columns();
}

void ValueSet::sort_columns() {
  std::vector<std::size_t> by_member(size());
  std::iota(by_member.begin(), by_member.end(), 0);
  std::ranges::stable_sort(by_member, [&](std::size_t left, std::size_t right) {
    return std::ranges::lexicographical_compare(member_at(left), member_at(right));
  });
  orders_.assign(width_, by_member);
  for (std::size_t column = 1; column < width_; ++column) {
    std::ranges::stable_sort(orders_[column], [&](std::size_t left, std::size_t right) {
      return member_at(left)[column] < member_at(right)[column];
    });
  }
}

std::uint64_t ValueSet::size() const {
  if (!is_range()) return cells_.size() / width_;
  if (first_ > last_) return 0;
  const auto gaps = static_cast<std::uint64_t>(last_) - static_cast<std::uint64_t>(first_);
  return gaps == UINT64_MAX ? gaps : gaps + 1;
}

Value ValueSet::at(std::uint64_t position, std::size_t column) const {
  if (!is_range()) return member_at(position)[column];
  return Value(static_cast<std::int64_t>(static_cast<std::uint64_t>(first_) + position));
}

bool ValueSet::contains(std::span<const Value> member) const {
  if (is_range()) return member.front() >= Value(first_) && member.front() <= Value(last_);
  const auto found = std::ranges::partition_point(orders_.front(), [&](std::size_t position) {
    return std::ranges::lexicographical_compare(member_at(position), member);
  });
  return found != orders_.front().end() && std::ranges::equal(member_at(*found), member);
}

Value ValueSet::least(std::size_t column) const {
  return is_range() ? Value(first_) : at(orders_[column].front(), column);
}

Value ValueSet::most(std::size_t column) const {
  return is_range() ? Value(last_) : at(orders_[column].back(), column);
}

void Declarations::add(std::string_view name) {
  names_.intern(name);
  auto known = ends_.find(stem_of(name));
  if (known == ends_.end()) known = ends_.emplace(stem_of(name), std::pair(name, name)).first;
  known->second.second = name;
}

void Declarations::add(const Declarations& others) {
  for (std::uint32_t index = 0; index < others.names_.size(); ++index) {
    add(others.names_.name(Variable(index)));
  }
}

std::string Declarations::objection_to(std::string_view name) const {
  const auto known = ends_.find(stem_of(name));
  if (known == ends_.end() || contains(name)) return "";
  const auto& [first, last] = known->second;
  return fmt::format("'{}' is not declared; with that stem, 'declare' made '{}'{}", name, first,
                     first == last ? "" : fmt::format(" to '{}'", last));
}

std::string objection_to(const Symbols& symbols, const Symbols& declaring) {
  for (const std::string& name : declaring.ambiguous_names()) {
    if (!symbols.find(name) || declaring.find(name)) continue;
    return fmt::format(
        "the DIMACS file names several variables '{}'; give the number of the one that is meant",
        name);
  }
  const Declarations* const declared = declarations_of(declaring);
  const Declarations* const own = declarations_of(symbols);
  if (declared == nullptr || declared == own) return "";
  for (std::uint32_t index = 0; index < symbols.size(); ++index) {
    const std::string name = typed_name(symbols, Variable(index));
    if (own != nullptr && own->contains(name)) continue;
    if (std::string objection = declared->objection_to(name); !objection.empty()) return objection;
  }
  return "";
}

}  // namespace satkit
