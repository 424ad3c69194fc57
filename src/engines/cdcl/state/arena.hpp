#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "core/memory/block.hpp"
#include "satkit/clause.hpp"

namespace satkit::cdcl {

/// Where a clause lies in the arena, in words.
enum class ClauseRef : std::uint32_t { none = UINT32_MAX };

/// One word for either, where short clauses are spelt out and long ones referred to.
class RefOrLiteral {
 public:
  RefOrLiteral() = default;
  explicit RefOrLiteral(ClauseRef ref) : word_(static_cast<std::uint32_t>(ref)) {}
  explicit RefOrLiteral(Literal literal) : word_(~literal.code()) {}

  bool is_literal() const { return word_ > INT32_MAX; }
  Literal literal() const { return Literal::from_code(~word_); }
  ClauseRef ref() const { return ClauseRef{word_}; }
  // Without a branch, for loops in which no processor could guess the kind.
  Literal literal_or(Literal other) const {
    return Literal::from_code((~word_ & mask()) | (other.code() & ~mask()));
  }
  ClauseRef ref_or_first() const { return ClauseRef{word_ & ~mask()}; }

  friend bool operator==(RefOrLiteral, RefOrLiteral) = default;

 private:
  std::uint32_t mask() const { return 0 - (word_ >> 31); }

  std::uint32_t word_ = 0;
};

/// A clause's header, which its literals follow. The first two of them are watched.
struct StoredClause {
  static constexpr std::uint32_t most_lbd = (1 << 20) - 1;
  static constexpr std::uint32_t just_used = 31;

  std::uint32_t length;
  std::uint32_t garbage : 1;
  std::uint32_t ignored : 1;  ///< By propagation, for a time.
  std::uint32_t learnt : 1;   ///< It follows from the others and may be dropped.
  std::uint32_t vivified : 1;
  std::uint32_t recency : 5;  ///< `just_used`, less the reductions since it was.
  std::uint32_t lbd : 20;
  /// Where the last search for a watch ended. Going on from there (Gent) keeps long clauses linear.
  std::uint32_t resume;

  Literal* begin() { return reinterpret_cast<Literal*>(this + 1); }
  Literal* end() { return begin() + length; }
  const Literal* begin() const { return reinterpret_cast<const Literal*>(this + 1); }
  const Literal* end() const { return begin() + length; }
  std::uint32_t size() const { return length; }
  Literal& operator[](std::size_t position) { return begin()[position]; }
  Literal operator[](std::size_t position) const { return begin()[position]; }
  bool contains(Literal literal) const { return std::find(begin(), end(), literal) != end(); }
};

/// Clauses side by side, in the order in which they came. Adding one may move them all.
class Arena {
 public:
  /// Visits the clauses that are not garbage, also those that are added meanwhile.
  class Iterator {
   public:
    struct End {};

    Iterator(const Arena& arena, std::uint32_t word) : arena_(&arena), word_(word) { settle(); }

    ClauseRef operator*() const { return ClauseRef{word_}; }
    Iterator& operator++() {
      word_ += arena_->words_for((*arena_)[**this].size());
      settle();
      return *this;
    }
    bool operator==(End) const { return word_ >= arena_->used_; }

   private:
    void settle() {
      while (word_ < arena_->used_) {
        if (arena_->is_gap(word_)) {
          ++word_;
        } else if (const StoredClause& clause = (*arena_)[**this]; clause.garbage) {
          word_ += arena_->words_for(clause.size());
        } else {
          return;
        }
      }
    }

    const Arena* arena_;
    std::uint32_t word_;
  };

  /// With `has_tags`, each clause is followed by a word for its user, and is never shortened.
  explicit Arena(bool has_tags)
      : overhead_(sizeof(StoredClause) / word_size + (has_tags ? 1 : 0)) {}

  ClauseRef add(ClauseView literals);
  /// Keeps the first `size` literals.
  void shorten(ClauseRef ref, std::uint32_t size);
  void discard(ClauseRef ref) {
    (*this)[ref].garbage = true;
    first_waste_ = std::min(first_waste_, ref);
  }

  StoredClause& operator[](ClauseRef ref) {
    return *reinterpret_cast<StoredClause*>(address(static_cast<std::uint32_t>(ref)));
  }
  const StoredClause& operator[](ClauseRef ref) const {
    return *reinterpret_cast<const StoredClause*>(address(static_cast<std::uint32_t>(ref)));
  }

  std::uint32_t tag(ClauseRef ref) const { return (*this)[ref].end()->code(); }
  void set_tag(ClauseRef ref, std::uint32_t tag) { *(*this)[ref].end() = Literal::from_code(tag); }

  void prefetch(ClauseRef ref) const {
    __builtin_prefetch(address(static_cast<std::uint32_t>(ref)));
  }

  Iterator begin() const { return {*this, 0}; }
  static Iterator::End end() { return {}; }
  std::size_t word_count() const { return used_; }

  /// `compact` moves no clause before this one.
  ClauseRef first_waste() const { return first_waste_; }

  /// Closes the gaps, and calls `moved(from, to)` for each clause from `first_waste` on.
  template <typename Callback>
  void compact(Callback moved) {
    if (first_waste_ == ClauseRef::none) return;
    auto target = static_cast<std::uint32_t>(first_waste_);
    for (Iterator next(*this, target); next != end();) {
      const ClauseRef source = *next;
      ++next;
      const std::uint32_t words = words_for((*this)[source].size());
      std::memmove(address(target), &(*this)[source], words * word_size);
      moved(source, ClauseRef{target});
      target += words;
    }
    used_ = target;
    first_waste_ = ClauseRef::none;
  }
  /// Gives back the memory that lies unused.
  void trim() { block_.resize(used_ * word_size); }

 private:
  static constexpr std::size_t word_size = sizeof(Literal);

  std::uint32_t words_for(std::uint32_t size) const { return overhead_ + size; }
  std::byte* address(std::uint32_t word) const { return block_.data() + word * word_size; }
  // What a shortened clause leaves behind is zeros, with which no header begins.
  bool is_gap(std::uint32_t word) const {
    std::uint32_t first = 0;
    std::memcpy(&first, address(word), word_size);
    return first == 0;
  }

  Block block_;
  std::uint32_t overhead_;  // The words of a clause beside its literals.
  std::uint32_t used_ = 0;
  ClauseRef first_waste_ = ClauseRef::none;
};

}  // namespace satkit::cdcl
