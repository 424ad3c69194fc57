#include "core/values/value_set.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <string_view>
#include <utility>

#include <fmt/format.h>

namespace satkit {
namespace {

std::uint32_t hash_of(std::span<const Value> values) {
  std::uint64_t hash = 0;
  for (const Value& value : values) hash = scramble(hash + value.hash());
  return std::max(static_cast<std::uint32_t>(hash), 1U);
}

// What sorting needs of a cell, so that it seldom follows a pointer.
struct SortKey {
  std::uint64_t start = 0;
  const std::string* word = nullptr;  // If `start` does not hold all of it.
  std::uint32_t position = 0;
  bool is_word = false;

  // The first `shared_size` bytes are the same in all words.
  SortKey(const Value& value, std::size_t shared_size, std::size_t own_position)
      : position(static_cast<std::uint32_t>(own_position)), is_word(value.is_word()) {
    if (!is_word) {
      start = static_cast<std::uint64_t>(value.number()) ^ (std::uint64_t{1} << 63);
      return;
    }
    const std::string_view rest = std::string_view(value.word()).substr(shared_size);
    for (std::size_t place = 0; place < 7; ++place) {
      start = (start | (place < rest.size() ? static_cast<unsigned char>(rest[place]) : 0U)) << 8;
    }
    start |= std::min<std::size_t>(rest.size(), 8);
    if (rest.size() >= 8) word = &value.word();
  }

  friend bool operator<(const SortKey& left, const SortKey& right) {
    if (left.is_word != right.is_word) return right.is_word;
    if (left.start != right.start) return left.start < right.start;
    return left.word != right.word && *left.word < *right.word;
  }
};

}  // namespace

void ValueSet::Index::reserve(std::size_t count) {
  if (2 * count <= slots_.size()) return;
  const std::size_t size = std::bit_ceil(std::max<std::size_t>(2 * count, 8));
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
    std::size_t place = slot.hash & (size - 1);
    while (slot.hash != 0 && slots_[place].hash != 0) place = (place + 1) & (size - 1);
    if (slot.hash != 0) slots_[place] = slot;
  }
}

std::size_t ValueSet::Index::place_of(std::span<const Value> start, std::uint32_t hash,
                                      const ValueSet& set) const {
  for (std::size_t place = hash;; ++place) {
    place &= slots_.size() - 1;
    const Slot& slot = slots_[place];
    if (slot.hash == 0 ||
        (slot.hash == hash &&
         std::ranges::equal(start,
                            set.member_at(slot.position).subspan(first_column_, start.size())))) {
      return place;
    }
  }
}

std::size_t ValueSet::Index::insert(std::span<const Value> start, std::size_t position,
                                    const ValueSet& set) {
  reserve(count_ + 1);
  const std::uint32_t hash = hash_of(start);
  Slot& slot = slots_[place_of(start, hash, set)];
  if (slot.hash != 0) {
    slot.is_shared = 1;
    return slot.position;
  }
  slot = {hash, static_cast<std::uint32_t>(position) & INT32_MAX};
  ++count_;
  return position;
}

const ValueSet::Index::Slot& ValueSet::Index::find(std::span<const Value> start,
                                                   const ValueSet& set) const {
  return slots_[place_of(start, hash_of(start), set)];
}

bool ValueSet::add(std::span<const Value> member) {
  const std::size_t position = size();
  if (!is_list() && members_.insert(member, position, *this) != position) return false;
  cells_.insert(cells_.end(), member.begin(), member.end());
  for (std::size_t place = 0; place < width_; ++place) {
    Column& column = columns_[place];
    if (member[place] > member_at(column.most)[place]) {
      column.most = position;
    } else if (member[place] < member_at(column.least)[place]) {
      column.least = position;
    }
    column.sorts = column.sorts | member[place].sorts();
  }
  return true;
}

void ValueSet::reserve(std::size_t member_count) {
  cells_.reserve(member_count * width_);
  if (!is_list()) members_.reserve(member_count);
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
  return find(member).has_value();
}

std::optional<ValueSet::Match> ValueSet::find(std::span<const Value> start) const {
  const Index::Slot& slot = index_by(start.size()).find(start, *this);
  if (slot.hash == 0) return std::nullopt;
  return Match{slot.position, slot.is_shared == 0 || (start.size() == width_ && !is_list())};
}

const ValueSet::Index& ValueSet::index_by(std::size_t length) const {
  if (length == width_ && !is_list()) return members_;
  const std::scoped_lock lock(mutex_);
  if (const auto known = indices_.find(length); known != indices_.end()) return known->second;
  Index index;
  index.reserve(size());
  for (std::size_t position = 0; position < size(); ++position) {
    index.insert(member_at(position).first(length), position, *this);
  }
  return indices_.emplace(length, std::move(index)).first->second;
}

std::span<const std::size_t> ValueSet::positions_with(std::size_t column,
                                                      const Value& value) const {
  const Groups& groups = groups_by(column);
  const Index::Slot& slot = groups.firsts.find({&value, 1}, *this);
  if (slot.hash == 0) return {};
  const std::size_t first = slot.position;
  return std::span(groups.positions)
      .subspan(groups.starts[first], groups.starts[first + 1] - groups.starts[first]);
}

// A counting sort.
const ValueSet::Groups& ValueSet::groups_by(std::size_t column) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = groups_.find(column); known != groups_.end()) return known->second;
  const std::size_t count = size();
  Groups groups{Index(column), std::vector<std::uint32_t>(count + 1),
                std::vector<std::size_t>(count)};
  std::vector<std::uint32_t> firsts(count);
  for (std::size_t position = 0; position < count; ++position) {
    firsts[position] = static_cast<std::uint32_t>(
        groups.firsts.insert(member_at(position).subspan(column, 1), position, *this));
    ++groups.starts[firsts[position]];
  }
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());
  for (std::size_t position = count; position-- > 0;) {
    groups.positions[--groups.starts[firsts[position]]] = position;
  }
  return groups_.emplace(column, std::move(groups)).first->second;
}

std::span<const std::size_t> ValueSet::order(std::size_t column) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = orders_.find(column); known != orders_.end()) return known->second;
  if (orders_.empty()) {
    std::vector<std::size_t> by_member(size());
    std::iota(by_member.begin(), by_member.end(), 0);
    for (std::size_t later = width_; later-- > 0;) sort_by(later, by_member);
    orders_[0] = std::move(by_member);
  }
  if (column == 0) return orders_[0];
  std::vector<std::size_t> by_column = orders_[0];
  sort_by(column, by_column);
  return orders_[column] = std::move(by_column);
}

// Stable.
void ValueSet::sort_by(std::size_t column, std::vector<std::size_t>& positions) const {
  std::size_t shared_size = 0;
  if (const Value low = least(column), high = most(column); low.is_word()) {
    const auto differing = std::ranges::mismatch(low.word(), high.word()).in1;
    shared_size = static_cast<std::size_t>(differing - low.word().begin());
  }
  std::vector<SortKey> keys;
  keys.reserve(positions.size());
  for (const std::size_t position : positions) {
    keys.emplace_back(member_at(position)[column], shared_size, position);
  }
  if (!std::is_sorted(keys.begin(), keys.end())) std::stable_sort(keys.begin(), keys.end());
  std::ranges::transform(keys, positions.begin(), &SortKey::position);
}

Value ValueSet::least(std::size_t column) const {
  return is_range() ? Value(first_) : at(columns_[column].least, column);
}

Value ValueSet::most(std::size_t column) const {
  return is_range() ? Value(last_) : at(columns_[column].most, column);
}

Sorts ValueSet::sorts(std::size_t column) const {
  return is_range() ? Sorts{.integer = true} : columns_[column].sorts;
}

bool operator==(const ValueSet& left, const ValueSet& right) {
  if (left.size() == 0 && right.size() == 0) return true;
  return left.kind_ == right.kind_ && left.first_ == right.first_ && left.last_ == right.last_ &&
         left.width_ == right.width_ && left.cells_ == right.cells_;
}

std::string to_literal(const ValueSet& set) {
  if (set.is_range() && set.size() != 0) {
    return fmt::format("{}..{}", set.least(0).number(), set.most(0).number());
  }
  const bool has_tuples = set.width() > 1;
  std::string text = set.is_list() ? "[" : "{";
  for (std::size_t position = 0; position < set.size(); ++position) {
    if (position != 0) text += has_tuples || position % 10 == 0 ? ",\n  " : ", ";
    for (std::size_t column = 0; column < set.width(); ++column) {
      if (has_tuples) text += column == 0 ? "(" : ", ";
      text += to_literal(set.at(position, column));
    }
    if (has_tuples) text += ')';
  }
  return text += set.is_list() ? ']' : '}';
}

}  // namespace satkit
