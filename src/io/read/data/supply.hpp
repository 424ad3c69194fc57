#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>

#include "core/definitions.hpp"
#include "io/read/data/data_reader.hpp"
#include "io/read/source.hpp"
#include "satkit/read.hpp"

namespace satkit {

/// What comes to a text from outside: `--let`, `--data`, and the files that are read after it. Each
/// file is read once, as it may be a pipe.
class Supply {
 public:
  Supply(const ReadOptions& options, const Limits& limits)
      : lets_(options.lets),
        data_(options.data),
        later_paths_(options.with),
        is_strict_(options.strict),
        limits_(limits) {}
  Supply(std::span<const Data> data, const Limits& limits) : data_(data), limits_(limits) {}

  // The last of that name; null if there is none.
  const Let* let_of(std::string_view name) const;
  const Data* data_of(std::string_view name) const;
  /// For a message: what is supplied under a name like this one; empty if nothing is.
  std::string near_miss_of(std::string_view name) const;

  /// The warnings go to `asker`, which has the `given`.
  Definitions::Entry read(const Data& data, const Given& given, Source& asker);

  /// The files that are still to be read.
  std::size_t later_count() const { return later_paths_.size(); }
  const Source& later(std::size_t index);
  /// Gives the first of them, which is then no later file. Valid until the next call.
  Source& advance();

  /// At the end, fails if something was supplied that the KB does not ask for.
  void require_used(const Symbols& symbols) const;

 private:
  struct Text {
    std::string name;
    Bytes bytes;
  };

  const Text& text_of(const std::string& path);

  std::span<const Let> lets_;
  std::span<const Data> data_;
  std::span<const std::string> later_paths_;
  bool is_strict_ = false;
  const Limits& limits_;
  std::deque<Source> sources_;  // The later files that are open, after the current one if it is.
  bool has_current_ = false;
  std::map<std::string, Text> texts_;  // Of the data files, by path.
};

/// Fails if the text is nothing but a puzzle's digits and dots, which is data.
void refuse_puzzle(const Source& source);

}  // namespace satkit
