#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace satkit {

/// Blackman and Vigna's xoroshiro128++, seeded by SplitMix64. The standard's distributions differ
/// between platforms, so all draws are made here.
class Random {
 public:
  explicit Random(std::uint64_t seed) : low_(split_mix(seed)), high_(split_mix(seed)) {}

  std::uint64_t next() {
    const std::uint64_t result = std::rotl(low_ + high_, 17) + low_;
    const std::uint64_t mixed = low_ ^ high_;
    low_ = std::rotl(low_, 49) ^ mixed ^ (mixed << 21);
    high_ = std::rotl(mixed, 28);
    return result;
  }

  /// Uniform in [0, bound), to within bound / 2^64.
  std::uint32_t below(std::size_t bound) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::uint32_t>((static_cast<Wide>(next()) * bound) >> 64);
  }
  /// Uniform in [0, 1).
  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }
  bool coin() { return (next() >> 63) != 0; }

  template <typename Range>
  void shuffle(Range& range) {
    for (std::size_t count = range.size(); count > 1; --count) {
      std::swap(range[count - 1], range[below(count)]);
    }
  }

 private:
  static std::uint64_t split_mix(std::uint64_t& state) {
    std::uint64_t value = state += 0x9e3779b97f4a7c15;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
  }

  std::uint64_t low_;
  std::uint64_t high_;
};

}  // namespace satkit
