#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "core/memory/block.hpp"
#include "core/memory/indexed.hpp"

namespace satkit {

/// A growing list for each literal, cut from a few large blocks: millions of short lists lie side
/// by side, and are freed at once. A push moves no list but the one that it extends.
template <typename Entry>
class Lists {
 public:
  class List {
   public:
    Entry* begin() const { return entries_; }
    Entry* end() const { return entries_ + size_; }
    std::uint32_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    Entry& operator[](std::size_t position) const { return entries_[position]; }

    void truncate(const Entry* new_end) { size_ = static_cast<std::uint32_t>(new_end - entries_); }
    void clear() { size_ = 0; }
    template <typename Predicate>
    void erase_if(Predicate predicate) {
      truncate(std::remove_if(begin(), end(), predicate));
    }

   private:
    friend class Lists;

    Entry* entries_ = nullptr;
    std::uint32_t size_ = 0;
    std::uint32_t capacity_ = 0;
  };

  explicit Lists(std::size_t variable_count = 0) : heads_(2 * variable_count * sizeof(List)) {
    while (head_count_ < 2 * variable_count) add_variable();
  }

  void add_variable() {
    const std::size_t needed = (head_count_ + 2) * sizeof(List);
    if (needed > heads_.size()) heads_.resize(2 * needed);
    std::uninitialized_default_construct_n(heads() + head_count_, 2);
    head_count_ += 2;
  }

  List& operator[](Literal literal) { return heads()[literal.code()]; }
  const List& operator[](Literal literal) const { return heads()[literal.code()]; }

  void push(Literal literal, Entry entry) {
    List& list = (*this)[literal];
    if (list.size_ == list.capacity_) [[unlikely]]
      enlarge(list);
    list.entries_[list.size_++] = entry;
  }

  /// Gives the lists, which must be empty, room for so many entries each, in the literals' order.
  void lay_out(const PerLiteral<std::uint32_t>& sizes) {
    make_room(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}));
    for (std::uint32_t code = 0; code < sizes.size(); ++code) {
      const Literal literal = Literal::from_code(code);
      (*this)[literal].entries_ = cut(sizes[literal]);
      (*this)[literal].capacity_ = sizes[literal];
    }
  }

  /// For how many entries the lists have taken room.
  std::size_t room() const { return allocated_ - room_; }

  /// Moves the lists side by side, if that frees over half of the room.
  void pack_if_sparse() {
    PerLiteral<std::uint32_t> sizes(head_count_);
    std::ranges::transform(heads(), heads() + head_count_, sizes.begin(), &List::size);
    if (2 * std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) >= room()) return;
    Lists packed(head_count_ / 2);
    packed.lay_out(sizes);
    for (std::size_t code = 0; code < head_count_; ++code) {
      List& list = packed.heads()[code];
      list.truncate(std::ranges::copy(heads()[code], list.begin()).out);
    }
    *this = std::move(packed);
  }

 private:
  List* heads() const { return reinterpret_cast<List*>(heads_.data()); }

  [[gnu::noinline]] void enlarge(List& list) {
    const std::uint32_t capacity = std::bit_ceil(std::max(2U, list.size_ + 1));
    Entry* const entries = reuse_or_cut(capacity);
    std::copy(list.begin(), list.end(), entries);
    if (list.capacity_ >= 2) spares_of(list.capacity_).push_back(list.entries_);
    list.entries_ = entries;
    list.capacity_ = capacity;
  }

  std::vector<Entry*>& spares_of(std::uint32_t capacity) {
    return spares_[std::bit_width(capacity) - 1];
  }

  Entry* reuse_or_cut(std::uint32_t capacity) {
    std::vector<Entry*>& spares = spares_of(capacity);
    if (spares.empty()) return cut(capacity);
    Entry* const entries = spares.back();
    spares.pop_back();
    return entries;
  }

  void make_room(std::size_t count) {
    if (count <= room_) return;
    const std::size_t size = std::max({count, allocated_ / 4, std::size_t{512}});
    next_ = reinterpret_cast<Entry*>(blocks_.emplace_back(size * sizeof(Entry)).data());
    allocated_ += size - std::exchange(room_, size);
  }

  Entry* cut(std::size_t count) {
    make_room(count);
    room_ -= count;
    next_ += count;
    return next_ - count;
  }

  Block heads_;
  std::size_t head_count_ = 0;
  std::vector<Block> blocks_;
  std::array<std::vector<Entry*>, 32> spares_;  // Outgrown places, by the logarithm of their size.
  Entry* next_ = nullptr;
  std::size_t room_ = 0;
  std::size_t allocated_ = 0;
};

}  // namespace satkit
