#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/memory/block.hpp"
#include "reason/count/number.hpp"

namespace satkit::counting {

/// A set of small numbers, which names a component. It is kept as the words of a bit set that are
/// not 0. Their order does not matter, so none need be sorted.
class Key {
 public:
  struct Word {
    std::uint32_t index;
    std::uint32_t bits;
  };

  explicit Key(std::size_t item_count) : bits_(item_count / 32 + 1), indices_(bits_.size() + 1) {}

  void clear() {
    while (size_ > 0) bits_[indices_[--size_]] = 0;
  }
  void add(std::uint32_t item) {
    std::uint32_t& bits = bits_[item / 32];
    indices_[size_] = item / 32;
    size_ += bits == 0 ? 1 : 0;
    bits |= 1U << (item % 32);
  }

  std::size_t size() const { return size_; }
  Word operator[](std::size_t position) const {
    return {indices_[position], bits_[indices_[position]]};
  }
  bool has(Word word) const { return bits_[word.index] == word.bits; }
  std::uint32_t hash() const;

 private:
  std::vector<std::uint32_t> bits_;
  std::vector<std::uint32_t> indices_;
  std::size_t size_ = 0;
};

/// Component caching: the counts of components met before, by their exact keys. They lie in the
/// order in which they came, so the latest can be taken back. When memory is full, old ones that
/// found no use go.
class Cache {
 public:
  /// A point in time.
  using Mark = std::uint64_t;

  explicit Cache(std::size_t most_bytes);

  /// Null if unknown. Valid until the next call. `hash` is the key's, which the caller works out
  /// once.
  const Number* find(const Key& key, std::uint32_t hash);
  void store(const Key& key, std::uint32_t hash, const Number& count);

  Mark mark() const { return stored_count_; }
  void forget_since(Mark mark);

 private:
  using Place = std::uint32_t;  // In units of `unit_bytes`.
  static constexpr std::size_t unit_bytes = 8;
  static constexpr Place nowhere = UINT32_MAX;

  // The key's words follow it, and then the count's limbs.
  struct Entry {
    std::uint64_t serial : 62;
    std::uint64_t is_negative : 1;
    std::uint64_t was_used : 1;
    std::uint64_t dropped_limbs;
    std::uint32_t hash;
    Place next_in_bucket;
    Place previous;
    std::uint32_t word_count;
    std::size_t limb_count;

    Key::Word* words() { return reinterpret_cast<Key::Word*>(this + 1); }
    mp_limb_t* limbs() { return reinterpret_cast<mp_limb_t*>(words() + word_count); }
    std::size_t units() const {
      return (sizeof(Entry) + word_count * sizeof(Key::Word) + limb_count * sizeof(mp_limb_t) +
              unit_bytes - 1) /
             unit_bytes;
    }
  };

  Entry& at(Place place) const {
    return *reinterpret_cast<Entry*>(memory_.data() + place * unit_bytes);
  }
  Place& bucket_of(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
  void link_next();
  void relink(std::size_t bucket_count, bool drops_old);

  std::size_t most_buckets_;
  std::size_t most_units_;
  Block memory_;
  std::vector<Place> buckets_;
  Place end_ = 0;
  Place last_ = nowhere;
  std::size_t entry_count_ = 0;
  Mark stored_count_ = 0;
  Number found_;
};

}  // namespace satkit::counting
