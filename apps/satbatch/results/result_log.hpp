#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>

#include "io/bytes/output_file.hpp"
#include "satbatch/process/posix.hpp"
#include "satbatch/results/row.hpp"

namespace satkit::batch {

/// A result file that is being written. Each row is in the file once `add` returns, and an
/// `unsat` becomes `wrong` as soon as any row has a checked model of the same problem.
class ResultLog {
 public:
  enum class IfPresent { refuse, resume, overwrite };
  using RowTest = std::function<bool(const Row&)>;

  /// Locks the file. On resuming, drops a torn last row, and gives a file that was compressed or
  /// saved by a spreadsheet the form in which rows can be added.
  ResultLog(std::string path, IfPresent if_present);

  /// Marks the row too, if it is found to be wrong.
  void add(Row& row);
  void remove_rows(const RowTest& is_unwanted);
  /// Waits until the rows are on the disk, and compresses the file if its name asks for that.
  void finish();

 private:
  void resume();
  void rewrite(const RowTest& is_unwanted, OutputFile::Packing packing);
  void require_unchanged() const;
  void rescue_if_replaced() const;
  void cross_check(const Row& row, std::uint64_t status_offset);
  void append(std::string_view bytes);
  void write_at(std::uint64_t offset, std::string_view bytes) const;
  void sync() const;
  struct stat status() const;

  std::string path_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  Evidence evidence_;
  std::unordered_multimap<Checksum, std::uint64_t> unsat_offsets_;
};

/// Throws `Error` if a batch is writing the file, and keeps any from starting while it is held.
[[nodiscard]] Descriptor keep_batches_off(const std::string& path);

}  // namespace satkit::batch
