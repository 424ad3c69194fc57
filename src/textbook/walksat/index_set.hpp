#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/memory/block.hpp"
#include "core/numbers/random.hpp"

namespace satkit::local {

/// A set of small numbers, with constant time to add, remove or draw one.
class IndexSet {
 public:
  explicit IndexSet(std::size_t bound) : members_(bound), positions_(bound) {}

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::span<const std::uint32_t> members() const { return {members_.data(), size_}; }
  bool contains(std::uint32_t index) const {
    return positions_[index] < size_ && members_[positions_[index]] == index;
  }
  std::uint32_t draw(Random& random) const { return members_[random.below(size_)]; }

  void move_to_huge_pages() const {
    ask_for_huge_pages(std::as_bytes(std::span(positions_)), HugePages::now);
  }

  void clear() { size_ = 0; }
  /// `index` is not yet a member.
  void add(std::uint32_t index) {
    positions_[index] = static_cast<std::uint32_t>(size_);
    members_[size_++] = index;
  }
  /// `index` is a member.
  void remove(std::uint32_t index) {
    const std::uint32_t last = members_[--size_];
    const std::uint32_t position = positions_[index];
    members_[position] = last;
    positions_[last] = position;
  }
  void set(std::uint32_t index, bool member) {
    if (member == contains(index)) return;
    member ? add(index) : remove(index);
  }

 private:
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> positions_;
  std::size_t size_ = 0;
};

}  // namespace satkit::local
