#include "reason/count/search/cache.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>
#include <utility>

namespace satkit::counting {

std::uint32_t Key::hash() const {
  std::uint64_t sum = 0;
  for (std::size_t position = 0; position < size_; ++position) {
    const Word word = (*this)[position];
    const std::uint64_t mixed = (std::uint64_t{word.index} << 32 | word.bits) * 0x9e3779b97f4a7c15;
    sum += (mixed ^ (mixed >> 32)) * 0xbf58476d1ce4e5b9;
  }
  return static_cast<std::uint32_t>(sum >> 32);
}

Cache::Cache(std::size_t most_bytes)
    : most_buckets_(std::bit_floor(std::max<std::size_t>(most_bytes / 64, 1))),
      most_units_(std::min<std::size_t>((most_bytes - most_bytes / 8) / unit_bytes, nowhere - 1)),
      buckets_(1, nowhere) {}

const Number* Cache::find(const Key& key, std::uint32_t hash) {
  for (Place place = bucket_of(hash); place != nowhere; place = at(place).next_in_bucket) {
    Entry& entry = at(place);
    if (entry.hash != hash || entry.word_count != key.size()) continue;
    const auto is_shared = [&key](Key::Word word) { return key.has(word); };
    if (!std::ranges::all_of(std::span(entry.words(), entry.word_count), is_shared)) continue;
    entry.was_used = 1;
    found_.limbs.assign(entry.limbs(), entry.limbs() + entry.limb_count);
    found_.dropped = entry.dropped_limbs;
    found_.is_negative = entry.is_negative != 0;
    return &found_;
  }
  return nullptr;
}

void Cache::store(const Key& key, std::uint32_t hash, const Number& count) {
  const Entry head{.serial = stored_count_++,
                   .is_negative = count.is_negative ? 1U : 0U,
                   .dropped_limbs = count.dropped,
                   .hash = hash,
                   .word_count = static_cast<std::uint32_t>(key.size()),
                   .limb_count = count.limbs.size()};
  if (head.units() > most_units_ / 4) return;
  if (end_ + head.units() > most_units_) relink(buckets_.size(), true);
  if (const std::size_t needed = end_ + head.units(); needed * unit_bytes > memory_.size()) {
    memory_.resize(std::min(2 * needed, most_units_) * unit_bytes);
  }
  if (2 * entry_count_ >= buckets_.size() && buckets_.size() < most_buckets_) {
    relink(std::min(4 * buckets_.size(), most_buckets_), false);
  }
  Entry& entry = at(end_) = head;
  for (std::size_t position = 0; position < key.size(); ++position) {
    entry.words()[position] = key[position];
  }
  std::ranges::copy(count.limbs, entry.limbs());
  link_next();
}

void Cache::link_next() {
  Entry& entry = at(end_);
  entry.next_in_bucket = std::exchange(bucket_of(entry.hash), end_);
  entry.previous = std::exchange(last_, end_);
  end_ += static_cast<Place>(entry.units());
  ++entry_count_;
}

// The last entry is the first of its bucket.
void Cache::forget_since(Mark mark) {
  for (; last_ != nowhere && at(last_).serial >= mark; --entry_count_) {
    const Entry& entry = at(last_);
    bucket_of(entry.hash) = entry.next_in_bucket;
    end_ = std::exchange(last_, entry.previous);
  }
}

// The newest third stays in any case, and older entries that were used may take as much again.
void Cache::relink(std::size_t bucket_count, bool drops_old) {
  buckets_.assign(bucket_count, nowhere);
  const Place end = std::exchange(end_, 0);
  const Place third = end / 3;
  last_ = nowhere;
  entry_count_ = 0;
  for (Place place = 0; place < end;) {
    Entry& entry = at(place);
    const auto units = static_cast<Place>(entry.units());
    const bool is_old = drops_old && place < end - third;
    place += units;
    if (is_old && (entry.was_used == 0 || end_ + units > third)) continue;
    if (is_old) entry.was_used = 0;
    if (drops_old) std::memmove(&at(end_), &entry, units * unit_bytes);
    link_next();
  }
}

}  // namespace satkit::counting
