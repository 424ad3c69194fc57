#include "satbatch/results/result_log.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "satbatch/results/result_file.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

// Runs this long are worth a wait for the disk, which saves them from a power cut.
constexpr double seconds_worth_syncing = 1;

// Not by the count of links, as another name may keep a replaced file alive.
bool is_still_at(const std::string& path, const Descriptor& file) {
  struct stat named{};
  struct stat opened{};
  return stat(path.c_str(), &named) == 0 && fstat(file.get(), &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

// Some cluster file systems have no locks, and then we do without.
void lock_or_refuse(const Descriptor& file, int kind, const std::string& path) {
  const bool is_held = flock(file.get(), kind | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  // The last holder may have put another file in its place since this one was opened.
  if (is_held || !is_still_at(path, file)) {
    throw Error(fmt::format("another satbatch is writing {}", path));
  }
}

Descriptor open_locked(const std::string& path, ResultLog::IfPresent if_present) {
  if (OutputFile::is_stream(path)) {
    throw Error(fmt::format("cannot write {}: results need a regular file", path));
  }
  std::error_code ignored;
  const bool is_dangling_link =
      std::filesystem::is_symlink(path, ignored) && !std::filesystem::exists(path, ignored);
  const int only_new = if_present == ResultLog::IfPresent::refuse && !is_dangling_link ? O_EXCL : 0;
  Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | only_new, 0666));
  if (!file && errno == EEXIST) {
    throw Error(fmt::format("{} exists; add --resume to complete it, or --overwrite", path));
  }
  if (!file) fail_with_errno("cannot write " + path);
  lock_or_refuse(file, LOCK_EX, path);
  return file;
}

bool no_row(const Row& /*row*/) { return false; }

}  // namespace

Descriptor keep_batches_off(const std::string& path) {
  if (OutputFile::is_stream(path)) return {};
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file) lock_or_refuse(file, LOCK_SH, path);
  return file;
}

ResultLog::ResultLog(std::string path, IfPresent if_present)
    : path_(std::move(path)), file_(open_locked(path_, if_present)) {
  if (if_present == IfPresent::resume) {
    const FileState state = read_rows(path_, [](const Row&, std::uint64_t) {});
    if (state.has_additions) {
      throw Error(
          fmt::format("{0} has a title or columns that resuming would lose; 'satbatch merge "
                      "{0} -o NEW' makes a file that can be resumed",
                      path_));
    }
    if (!state.is_as_written) rewrite(no_row, OutputFile::Packing::none);
    resume();
  } else {
    if (ftruncate(file_.get(), 0) != 0) fail_with_errno("cannot write " + path_);
    append(csv_header());
  }
}

void ResultLog::resume() {
  evidence_ = {};
  unsat_offsets_.clear();
  const FileState state = read_rows(path_, [this](const Row& row, std::uint64_t status_offset) {
    cross_check(row, status_offset);
  });
  size_ = state.whole_bytes;
  if (ftruncate(file_.get(), static_cast<off_t>(size_)) != 0)
    fail_with_errno("cannot write " + path_);
  if (!state.ends_line) append("\n");
  if (size_ == 0) append(csv_header());
}

void ResultLog::rewrite(const RowTest& is_unwanted, OutputFile::Packing packing) {
  OutputFile output(path_, packing);
  output.write(csv_header());
  read_rows(path_, [&](const Row& row, std::uint64_t) {
    if (!is_unwanted(row)) output.write(csv_line(row));
  });
  output.commit();
  file_ = Descriptor();
  file_ = open_locked(path_, IfPresent::resume);
  sync();
}

void ResultLog::remove_rows(const RowTest& is_unwanted) {
  rewrite(is_unwanted, OutputFile::Packing::none);
  resume();
}

void ResultLog::finish() {
  rescue_if_replaced();
  sync();
  if (Codec::compressor_for(path_)) rewrite(no_row, OutputFile::Packing::by_name);
}

// The lock binds only satbatch. A spreadsheet, say, can still save over the file.
void ResultLog::require_unchanged() const {
  if (std::cmp_equal(status().st_size, size_)) return;
  throw Error(fmt::format("another program has changed {}; --resume goes on from what it holds now",
                          path_));
}

void ResultLog::rescue_if_replaced() const {
  if (is_still_at(path_, file_)) return;
  std::string rescued = path_ + ".rescued";
  while (std::filesystem::exists(rescued)) rescued += '+';
  OutputFile output(rescued);
  read_pieces(fmt::format("/proc/self/fd/{}", file_.get()), [&](std::string_view piece) {
    output.write(piece);
    return true;
  });
  output.commit();
  throw Error(fmt::format("{} was replaced or removed while the batch ran; its rows are in {}",
                          path_, rescued));
}

void ResultLog::add(Row& row) {
  require_unchanged();
  evidence_.correct(row);
  const std::uint64_t start = size_;
  append(csv_line(row));
  cross_check(row, start + status_offset(row));
  rescue_if_replaced();
  if (row.wall_seconds >= seconds_worth_syncing) sync();
}

void ResultLog::cross_check(const Row& row, std::uint64_t status_offset) {
  if (!row.checksum) return;
  evidence_.add(row);
  if (row.status() == RunStatus::unsat) unsat_offsets_.emplace(*row.checksum, status_offset);
  if (!evidence_.has_model(*row.checksum)) return;
  // The words are equally long, so an earlier row is put right in place.
  static_assert(to_string(RunStatus::unsat).size() == to_string(RunStatus::wrong).size());
  const auto [first, last] = unsat_offsets_.equal_range(*row.checksum);
  for (auto claim = first; claim != last; ++claim)
    write_at(claim->second, to_string(RunStatus::wrong));
  unsat_offsets_.erase(first, last);
}

void ResultLog::append(std::string_view bytes) {
  try {
    write_at(size_, bytes);
  } catch (const Error&) {
    [[maybe_unused]] const int failed = ftruncate(file_.get(), static_cast<off_t>(size_));
    throw;
  }
  size_ += bytes.size();
}

void ResultLog::write_at(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count =
        pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0) fail_with_errno("cannot write " + path_);
    bytes.remove_prefix(count);
    offset += count;
  }
}

struct stat ResultLog::status() const {
  struct stat found{};
  if (fstat(file_.get(), &found) != 0) fail_with_errno("cannot write " + path_);
  return found;
}

void ResultLog::sync() const {
  if (fdatasync(file_.get()) != 0 && errno != EINVAL) fail_with_errno("cannot write " + path_);
}

}  // namespace satkit::batch
