#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/values/value.hpp"

namespace satkit {

// The most that a table, or a set that is worked out, may hold.
inline constexpr std::size_t max_members = 10'000'000;
inline constexpr std::size_t max_cells = 50'000'000;

/// What a loop runs through: a range of integers, or members of one width in their written order.
/// Its indices are built when they are first needed, and any thread may need them.
class ValueSet {
 public:
  enum class Kind { set, list };

  /// What a lookup finds.
  struct Match {
    std::size_t position = 0;
    bool is_alone = true;
  };

  /// Empty if the ends cross.
  ValueSet(std::int64_t first, std::int64_t last) : first_(first), last_(last) {}
  /// Without members so far.
  ValueSet(Kind kind, std::size_t width) : kind_(kind), width_(width), columns_(width) {}

  /// False if it is a set, and has the member already.
  bool add(std::span<const Value> member);
  /// Whether one more member would be past the limits.
  bool is_full() const { return size() >= max_members || cells_.size() + width_ > max_cells; }
  void reserve(std::size_t member_count);

  bool is_list() const { return kind_ == Kind::list; }
  bool is_range() const { return cells_.empty(); }
  /// At most the largest number that there is.
  std::uint64_t size() const;
  /// How many values make a member.
  std::size_t width() const { return width_; }
  Value at(std::uint64_t position, std::size_t column) const;
  bool contains(std::span<const Value> member) const;
  /// The first member that starts with these values. Not for a range.
  std::optional<Match> find(std::span<const Value> start) const;

  /// The positions, in order, of the members that have the value in the column. Not for a range.
  std::span<const std::size_t> positions_with(std::size_t column, const Value& value) const;

  /// The positions of the members by their values in the column, and then by all their values.
  /// Not for a range.
  std::span<const std::size_t> order(std::size_t column) const;
  // Of a column, in a set that is not empty.
  Value least(std::size_t column) const;
  Value most(std::size_t column) const;
  Sorts sorts(std::size_t column) const;

  friend bool operator==(const ValueSet& left, const ValueSet& right);

 private:
  // A hash table of the members by some of their values: those from `first_column` on.
  class Index {
   public:
    struct Slot {
      std::uint32_t hash = 0;  // 0 marks a free slot.
      std::uint32_t position : 31 = 0;
      std::uint32_t is_shared : 1 = 0;
    };

    explicit Index(std::size_t first_column = 0) : first_column_(first_column) {}

    void reserve(std::size_t count);
    // Returns the position of the first member with these values.
    std::size_t insert(std::span<const Value> start, std::size_t position, const ValueSet& set);
    const Slot& find(std::span<const Value> start, const ValueSet& set) const;

   private:
    std::size_t place_of(std::span<const Value> start, std::uint32_t hash,
                         const ValueSet& set) const;

    std::size_t first_column_;
    std::vector<Slot> slots_;  // Open addressing, at most half full.
    std::size_t count_ = 0;
  };

  // The members in runs that agree in one column, each at the position of its first member.
  struct Groups {
    Index firsts;
    std::vector<std::uint32_t> starts;
    std::vector<std::size_t> positions;
  };

  struct Column {
    std::size_t least = 0;  // A position, as is the next.
    std::size_t most = 0;
    Sorts sorts;
  };

  std::span<const Value> member_at(std::size_t position) const {
    return std::span(cells_).subspan(position * width_, width_);
  }
  const Index& index_by(std::size_t length) const;
  const Groups& groups_by(std::size_t column) const;
  void sort_by(std::size_t column, std::vector<std::size_t>& positions) const;

  Kind kind_ = Kind::set;
  std::int64_t first_ = 1;
  std::int64_t last_ = 0;
  std::size_t width_ = 1;
  std::vector<Value> cells_;
  std::vector<Column> columns_;
  Index members_;  // Of a set.

  mutable std::mutex mutex_;
  mutable std::map<std::size_t, Index> indices_;                    // By the length of the key.
  mutable std::map<std::size_t, Groups> groups_;                    // By column.
  mutable std::map<std::size_t, std::vector<std::size_t>> orders_;  // By column.
};

/// As a `let` has it, whatever other names are set.
std::string to_literal(const ValueSet& set);

}  // namespace satkit
