#pragma once

#include <array>

namespace satkit {

/// Runs `work`, which may append to the sequences. If it throws, they are cut back to what they
/// were, so that a caller who catches the error can go on with a sound object.
template <typename Work, typename... Sequences>
auto all_or_nothing(Work work, Sequences&... sequences) {
  const std::array sizes{sequences.size()...};
  try {
    return work();
  } catch (...) {
    auto size = sizes.begin();
    (sequences.resize(*size++), ...);
    throw;
  }
}

}  // namespace satkit
