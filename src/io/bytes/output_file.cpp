#include "io/bytes/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <new>
#include <optional>
#include <span>
#include <utility>

#include <fmt/format.h>

namespace satkit {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t packed_piece = 1 << 17;

// Where a path leads.
struct Destination {
  enum class Kind { file, own_descriptor, other_stream };

  Kind kind = Kind::file;
  fs::path path;
  int descriptor = -1;
};

// An entry of /proc/PID/fd is a link to the descriptor's file, but a file put in its place would
// not be the one that is open.
std::optional<Destination> as_descriptor(const fs::path& path) {
  std::error_code ignored;
  const std::string folder = fs::canonical(fs::absolute(path, ignored).parent_path(), ignored);
  if (folder != "/dev/fd" && !(folder.starts_with("/proc/") && folder.ends_with("/fd"))) {
    return std::nullopt;
  }
  if (folder != "/dev/fd" &&
      !folder.starts_with((fs::canonical("/proc/self", ignored) / "").c_str())) {
    return Destination{Destination::Kind::other_stream, path};
  }
  Destination own{Destination::Kind::own_descriptor};
  const std::string name = path.filename();
  std::from_chars(name.data(), name.data() + name.size(), own.descriptor);
  return own;
}

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat opened{};
  return fstat(descriptor, &opened) == 0 && opened.st_dev == file.st_dev &&
         opened.st_ino == file.st_ino;
}

Destination destination_of(const std::string& name) {
  using enum Destination::Kind;
  if (name == "-") return {own_descriptor, {}, STDOUT_FILENO};
  struct stat facts{};
  const bool exists = stat(name.c_str(), &facts) == 0;
  // Opening it will tell what is wrong, such as a loop of links.
  if (!exists && errno != ENOENT) return {other_stream, name};

  fs::path path = name;
  for (std::error_code error;;) {
    if (const auto descriptor = as_descriptor(path)) return *descriptor;
    const fs::path next = fs::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / next;
  }
  if (exists ? !S_ISREG(facts.st_mode) : !path.has_filename()) return {other_stream, name};
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (exists && is_open_as(descriptor, facts)) return {own_descriptor, {}, descriptor};
  }
  return {file, path};
}

std::FILE* stream_to(int descriptor) {
  const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (copy < 0) return nullptr;
  std::FILE* const file = fdopen(copy, "wb");
  if (file != nullptr) return file;
  close(copy);
  if (errno == EINVAL) errno = EBADF;  // It is open for reading alone.
  return nullptr;
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

// Gives the name under which `make` made a file, or nothing. It is short, whatever the target's.
template <typename Make>
std::optional<std::string> make_in(const fs::path& folder, Make make) {
  for (int attempt = 0;; ++attempt) {
    std::string path = folder / fmt::format(".satkit-{}-{}.partial", getpid(), attempt);
    if (make(path.c_str())) return path;
    if (errno != EEXIST) return std::nullopt;
  }
}

std::optional<std::string> create_in(const fs::path& folder, mode_t mode, Descriptor& file) {
  return make_in(folder, [&](const char* path) {
    file = Descriptor(open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    return static_cast<bool>(file);
  });
}

Descriptor create_unnamed(const fs::path& folder, mode_t mode) {
  Descriptor file;
#ifdef O_TMPFILE
  file = Descriptor(open(folder.c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, mode));
  if (file) return file;
#endif
  if (const auto path = create_in(folder, mode, file)) unlink(path->c_str());
  return file;
}

off_t size_of(const Descriptor& file) { return lseek(file.get(), 0, SEEK_END); }

}  // namespace

// The next content of a regular file. It has no name until it takes that file's place, so nothing
// of it stays behind, however the process ends. Failures give false, with the cause in `errno`.
class OutputFile::Draft {
 public:
  // `target` is no link, and need not exist.
  bool open(fs::path target) {
    target_ = std::move(target);
    if (struct stat older{}; stat(target_.c_str(), &older) == 0) older_ = older;
    if (older_ && access(target_.c_str(), W_OK) != 0) return false;
    file_ = create_unnamed(folder_of(target_), first_mode());
    if (std::error_code ignored; !file_ && older_) {
      file_ = create_unnamed(fs::temp_directory_path(ignored), first_mode());
    }
    if (file_) inherit_rights(file_);
    return static_cast<bool>(file_);
  }

  // To write to, from the start.
  int descriptor() const { return file_.get(); }

  // A file that may be written cannot always be replaced: its folder may be read-only or another
  // user's, or the file may be mounted into a container.
  bool put_in_place() const { return replace_by_renaming() || (older_ && copy_over_older()); }

 private:
  // A new file gets the umask's rights. A replacement is private until it has the older one's.
  mode_t first_mode() const { return older_ ? 0600 : 0666; }

  bool replace_by_renaming() const {
    const std::string handle = fmt::format("/proc/self/fd/{}", file_.get());
    std::optional<std::string> named = make_in(folder_of(target_), [&](const char* path) {
      return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
    });
    bool is_whole = named.has_value();
    // Only Linux can give a name to a file that has none, and not on every file system.
    if (!named) {
      Descriptor duplicate;
      named = create_in(folder_of(target_), first_mode(), duplicate);
      if (!named) return false;
      inherit_rights(duplicate);
      is_whole = copy(duplicate, 0, size_of(file_));
    }
    if (is_whole && std::rename(named->c_str(), target_.c_str()) == 0) return true;
    const int cause = errno;
    unlink(named->c_str());
    errno = cause;
    return false;
  }

  // The part past the older end comes first, so that a full disk leaves the file as it was.
  bool copy_over_older() const {
    const Descriptor older(::open(target_.c_str(), O_WRONLY | O_CLOEXEC));
    if (!older) return false;
    const off_t size = size_of(file_);
    const off_t older_size = size_of(older);
    if (!copy(older, older_size, size)) {
      [[maybe_unused]] const int failed = ftruncate(older.get(), older_size);
      return false;
    }
    return copy(older, 0, std::min(size, older_size)) && ftruncate(older.get(), size) == 0;
  }

  bool copy(const Descriptor& to, off_t start, off_t end) const {
    constexpr off_t piece = 1 << 18;
    std::vector<char> buffer(piece);
    while (start < end) {
      const auto wanted = static_cast<std::size_t>(std::min(piece, end - start));
      ssize_t count = pread(file_.get(), buffer.data(), wanted, start);
      if (count > 0)
        count = pwrite(to.get(), buffer.data(), static_cast<std::size_t>(count), start);
      if (count <= 0) return false;
      start += count;
    }
    // A network file system tells of a full disk only now.
    return fsync(to.get()) == 0 || errno == EINVAL;
  }

  void inherit_rights(const Descriptor& file) const {
    if (!older_) return;
    // Only root may give a file away, but anybody may keep a group of theirs.
    const uid_t owner = geteuid() == 0 ? older_->st_uid : geteuid();
    [[maybe_unused]] const int failed = fchown(file.get(), owner, older_->st_gid);
    fchmod(file.get(), older_->st_mode & 0777);
  }

  fs::path target_;
  std::optional<struct stat> older_;
  Descriptor file_;
};

bool OutputFile::is_stream(const std::string& path) {
  return destination_of(path).kind != Destination::Kind::file;
}

bool OutputFile::is_same_place(const std::string& one, const std::string& other) {
  const Destination first = destination_of(one);
  const Destination second = destination_of(other);
  std::error_code ignored;
  // Two descriptors may well lead to one terminal.
  if (first.kind != Destination::Kind::file && second.kind != Destination::Kind::file) {
    return first.path == second.path && first.descriptor == second.descriptor;
  }
  return fs::equivalent(one, other, ignored) ||
         (first.path.filename() == second.path.filename() &&
          fs::equivalent(folder_of(first.path), folder_of(second.path), ignored));
}

OutputFile::OutputFile(std::string path, Packing packing) : path_(std::move(path)) {
  file_.reset(open());
  if (!file_) fail();
  is_standard_output_ = file_.get() == stdout;
  if (packing == Packing::by_name) compressor_ = Codec::compressor_for(path_);
  if (compressor_) packed_.resize(packed_piece);
}

OutputFile::~OutputFile() = default;

std::FILE* OutputFile::open() {
  const auto [kind, path, descriptor] = destination_of(path_);
  if (kind == Destination::Kind::other_stream) return std::fopen(path.c_str(), "abe");
  if (kind == Destination::Kind::file) {
    draft_ = std::make_unique<Draft>();
    return draft_->open(path) ? stream_to(draft_->descriptor()) : nullptr;
  }
  // One buffer keeps the bytes in order with what else is printed.
  return descriptor == STDOUT_FILENO ? stdout : stream_to(descriptor);
}

void OutputFile::write(std::string_view bytes) {
  if (!compressor_) return write_raw(bytes);
  for (std::size_t start = 0; start < bytes.size(); start += packed_piece) {
    pack(bytes.substr(start, packed_piece), false);
  }
}

void OutputFile::pack(std::string_view bytes, bool is_last) {
  for (auto state = Codec::State::running;
       is_last ? state != Codec::State::finished : !bytes.empty();) {
    std::span<char> room = packed_;
    state = compressor_->step(bytes, room, is_last);
    if (state == Codec::State::damaged) throw std::bad_alloc();  // It has no other way to fail.
    write_raw({packed_.data(), packed_.size() - room.size()});
  }
}

void OutputFile::write_raw(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void OutputFile::close() {
  if (!file_) return;
  if (compressor_) pack({}, true);
  std::FILE* const file = file_.release();
  if ((file == stdout ? std::fflush(file) : std::fclose(file)) != 0) fail();
}

void OutputFile::commit() {
  close();
  if (draft_ && !draft_->put_in_place()) fail();
  draft_.reset();
}

void OutputFile::Close::operator()(std::FILE* file) const {
  if (file != stdout) std::fclose(file);
}

void OutputFile::fail() const { fail_with_errno("cannot write " + path_); }

}  // namespace satkit
