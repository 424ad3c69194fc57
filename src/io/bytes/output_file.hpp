#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/bytes/compression.hpp"
#include "io/bytes/descriptor.hpp"

namespace satkit {

/// A file that appears whole or not at all, by `commit`; without that, an older file stays as it
/// was. Links are followed, and a name such as `proof.gz` asks for compression. Failures throw
/// `Error`.
class OutputFile {
 public:
  enum class Packing { by_name, none };

  /// Whether the path is written as the bytes come: "-" for standard output, a pipe, a device, or
  /// an open descriptor such as /dev/stdout. No side file belongs beside such a path.
  static bool is_stream(const std::string& path);
  /// Whether the paths lead to one file or stream, through whatever links, made yet or not.
  static bool is_same_place(const std::string& one, const std::string& other);

  explicit OutputFile(std::string path, Packing packing = Packing::by_name);
  ~OutputFile();

  /// Under whatever name.
  bool is_standard_output() const { return is_standard_output_; }

  void write(std::string_view bytes);
  /// Ends the writing, which may wait for a pipe's reader. `commit` does this if it is not done.
  void close();
  void commit();

 private:
  class Draft;
  struct Close {
    void operator()(std::FILE* file) const;
  };

  std::FILE* open();
  void pack(std::string_view bytes, bool is_last);
  void write_raw(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<Draft> draft_;
  std::unique_ptr<std::FILE, Close> file_;
  std::unique_ptr<Codec> compressor_;
  std::vector<char> packed_;
  bool is_standard_output_ = false;
};

}  // namespace satkit
