#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "proof/check/clause_store.hpp"

namespace satkit::drat {

/// Finds a clause, such as the one that a deletion names, whatever the order of its literals.
class ClauseIndex {
 public:
  void insert(ClauseId id, ClauseView clause) {
    std::uint32_t entry = first_free_;
    if (entry != no_entry) {
      first_free_ = entries_[entry].next;
    } else {
      if (entries_.size() == buckets_.size()) grow();
      entry = static_cast<std::uint32_t>(entries_.size());
      entries_.emplace_back();
    }
    entries_[entry] = {hash_of(clause), id, no_entry};
    link(entry);
  }

  /// The clause with the hash of `clause` that `matches`, if there is one.
  template <typename Predicate>
  ClauseId find(ClauseView clause, Predicate matches) {
    const std::uint32_t* const link = link_to(clause, matches);
    return link == nullptr ? ClauseId::none : entries_[*link].id;
  }

  /// The same, and removes it.
  template <typename Predicate>
  ClauseId take(ClauseView clause, Predicate matches) {
    std::uint32_t* const link = link_to(clause, matches);
    if (link == nullptr) return ClauseId::none;
    const Entry entry = entries_[*link];
    release(*link);
    *link = entry.next;
    return entry.id;
  }

 private:
  static constexpr std::uint32_t no_entry = UINT32_MAX;

  // Chains, not open addressing: a million copies of one clause must not make a long probe.
  struct Entry {
    std::uint32_t hash;
    ClauseId id;
    std::uint32_t next;
  };

  template <typename Predicate>
  std::uint32_t* link_to(ClauseView clause, Predicate matches) {
    const std::uint32_t hash = hash_of(clause);
    for (std::uint32_t* link = &bucket(hash); *link != no_entry; link = &entries_[*link].next) {
      if (entries_[*link].hash == hash && matches(entries_[*link].id)) return link;
    }
    return nullptr;
  }

  static std::uint32_t hash_of(ClauseView clause) {
    std::uint64_t sum = 0;
    for (const Literal literal : clause) {
      const std::uint64_t spread = (literal.code() + std::uint64_t{1}) * 0x9e3779b97f4a7c15;
      sum += (spread ^ (spread >> 29)) * spread;
    }
    return static_cast<std::uint32_t>(sum >> 32);
  }

  std::uint32_t& bucket(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
  void link(std::uint32_t entry) {
    entries_[entry].next = std::exchange(bucket(entries_[entry].hash), entry);
  }

  void release(std::uint32_t entry) { entries_[entry].next = std::exchange(first_free_, entry); }

  // Only when no entry is free.
  void grow() {
    buckets_.assign(4 * buckets_.size(), no_entry);
    for (std::uint32_t entry = 0; entry < entries_.size(); ++entry) link(entry);
  }

  std::vector<std::uint32_t> buckets_ = std::vector<std::uint32_t>(64, no_entry);
  std::vector<Entry> entries_;
  std::uint32_t first_free_ = no_entry;
};

}  // namespace satkit::drat
