#pragma once

#include <unistd.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/bytes/descriptor.hpp"

namespace satkit::batch {

/// Hands a file's bytes to `take` in pieces, for as long as it returns true.
void read_pieces(const std::string& path, const std::function<bool(std::string_view)>& take);

/// The system's words for a fault of the machine, such as a full disk, if a message has them. Such
/// a fault says nothing of a solver or a problem, so it must get no row.
std::optional<std::string> machine_fault_in(std::string_view message);

/// A new private folder for temporary files, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { remove(); }

  void remove() const;
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// A fresh name in a scratch folder. Whatever file comes to bear it is removed.
class ScratchFile {
 public:
  ScratchFile(const ScratchFolder& folder, const std::string& name)
      : path_(folder.path() + '/' + name) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// The host's name, its processor and the number of cores.
std::string describe_machine();

}  // namespace satkit::batch
