#include "satbatch/process/posix.hpp"

#include <fcntl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

#include <fmt/format.h>

namespace satkit::batch {

void read_pieces(const std::string& path, const std::function<bool(std::string_view)>& take) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) fail_with_errno("cannot read " + path);
  std::array<char, 1 << 16> buffer;
  for (;;) {
    const ssize_t count = read(file.get(), buffer.data(), buffer.size());
    if (count < 0) fail_with_errno("cannot read " + path);
    if (count == 0 || !take({buffer.data(), static_cast<std::size_t>(count)})) return;
  }
}

std::optional<std::string> machine_fault_in(std::string_view message) {
  for (const int code : {ENOSPC, EDQUOT, EFBIG, EIO, ESTALE, ENFILE, EMFILE, EAGAIN, ETXTBSY}) {
    const char* const words = std::strerror(code);
    if (message.find(words) != std::string_view::npos) return words;
  }
  return std::nullopt;
}

ScratchFolder::ScratchFolder() {
  const char* const chosen = std::getenv("TMPDIR");
  const std::filesystem::path parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = std::filesystem::absolute(parent / "satbatch-XXXXXX");
  if (mkdtemp(path_.data()) == nullptr) {
    fail_with_errno("cannot make a temporary folder in " + parent.string());
  }
}

void ScratchFolder::remove() const {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string describe_machine() {
  utsname system{};
  uname(&system);
  std::string processor = system.machine;
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    const std::size_t colon = line.find(": ");
    if (!line.starts_with("model name") || colon == std::string::npos) continue;
    processor = line.substr(colon + 2);
    break;
  }
  return fmt::format("{}: {} x {}", std::string_view(system.nodename),
                     sysconf(_SC_NPROCESSORS_ONLN), processor);
}

}  // namespace satkit::batch
