#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "satbatch/process/posix.hpp"
#include "satbatch/results/row.hpp"
#include "satkit/read.hpp"

namespace satkit::batch {

struct ProblemFiles {
  std::vector<std::string> paths;  ///< In the order of their bytes, each once.
  std::size_t passed_over = 0;     ///< Entries that are hidden, or plainly no problems.
  /// How the paths start: the folders that were named, and those of named files, up to a slash.
  std::set<std::string> folders;
};

/// Walks folders, following links. A file that is named itself is always taken.
/// Throws `Error` for what cannot be listed.
ProblemFiles find_problem_files(std::span<const std::string> roots);

bool is_named_as_compressed(const std::string& path);

/// A problem file, read once for all of its runs, which may be on several threads.
class ProblemFile {
 public:
  /// `number` is unique in the batch. Throws `Interrupted`, and `Error` for a fault of the machine.
  ProblemFile(std::string path, std::size_t number, const ScratchFolder& scratch,
              const Limits& limits);

  /// Why the file cannot be read; empty if it can, and only then is there a KB.
  const std::string& fault() const { return fault_; }
  const KB& kb() const { return document_.kb; }
  const std::vector<Diagnostic>& warnings() const { return document_.warnings; }
  std::optional<Checksum> checksum() const { return checksum_; }
  /// Whether `satsolve --cubes` wrote it.
  bool is_part() const { return is_part_; }

  /// The path, spelt so that no program takes it for an option.
  std::string argument() const { return path_.starts_with('-') ? "./" + path_ : path_; }
  /// The same, or that of a copy where the file is not plain DIMACS.
  std::string plain_argument();
  /// For another's solver: plain DIMACS; but WCNF and OPB stay so, unpacked, and so do objectives
  /// in our language, which no copy could give the same costs.
  std::string foreign_argument();

 private:
  std::string path_;
  std::size_t number_;
  const ScratchFolder* scratch_;
  std::string fault_;
  Document document_;
  std::optional<Checksum> checksum_;
  bool is_part_ = false;
  std::mutex copy_mutex_;
  bool is_copy_settled_ = false;
  std::optional<ScratchFile> copy_;
  std::optional<ScratchFile> unpacked_;
};

}  // namespace satkit::batch
