#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "satbatch/process/posix.hpp"
#include "satbatch/run/problem_file.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view compressions = " .gz .xz .bz2 .lzma .zst ";
constexpr std::string_view problem_endings = " .cnf .dimacs .kb .wcnf .opb ";
constexpr std::string_view other_endings =
    " .md .rst .tex .bib .pdf .ps .doc .docx .odt .xls .xlsx .ods .html .htm .css .js .xml .json"
    " .yml .yaml .toml .ini .csv .tsv .plan .db .png .jpg .jpeg .gif .svg .dot .log .out .err"
    " .partial .bak .tmp .drat .drup .lrat .proof .sol .model .md5 .sha256 .zip .tar .tgz .7z .sh"
    " .bat .py .pyc .ipynb .pl .r .c .cc .cpp .h .hpp .java .class .jar .o .a .so .exe ";
constexpr std::string_view other_stems =
    " readme license licence copying notice authors changelog changes notes todo index makefile"
    " cmakelists md5sums sha256sums ";

bool is_among(const fs::path& word, std::string_view words) {
  return words.find(' ' + word.string() + ' ') != std::string_view::npos;
}

// Only the name decides: a damaged problem must show as an error, and not vanish from the results.
bool is_plainly_no_problem(std::string name) {
  std::ranges::transform(name, name.begin(), to_lower);
  fs::path plain = name;
  if (is_named_as_compressed(name)) plain = plain.stem();
  if (is_among(plain.extension(), problem_endings)) return false;
  return name.ends_with('~') || name.starts_with("readme") ||
         is_among(plain.extension(), other_endings) || is_among(plain.stem(), other_stems);
}

// `./a` and `a` are one file to `--resume`. But `link/../a` need not be `a`.
fs::path without_dots(const fs::path& path) {
  fs::path tidy;
  for (const fs::path& part : path) {
    if (part != ".") tidy /= part;
  }
  return tidy;
}

class FolderWalk {
 public:
  ProblemFiles walk(std::span<const std::string> roots) && {
    for (const std::string& root : roots) add_root(root);
    while (!folders_.empty()) list(folders_.extract(folders_.begin()).value().second);
    std::ranges::sort(found_.paths);
    found_.paths.erase(std::unique(found_.paths.begin(), found_.paths.end()), found_.paths.end());
    return std::move(found_);
  }

 private:
  void add_root(const std::string& root) {
    struct stat facts{};
    if (stat(root.c_str(), &facts) != 0) fail_with_errno("cannot read " + root);
    if (S_ISDIR(facts.st_mode)) {
      folders_.insert({false, root});
      found_.folders.insert(without_dots(root) / "");
    } else if (S_ISREG(facts.st_mode)) {
      add_file(root);
      found_.folders.insert(without_dots(root).remove_filename());
    } else {
      throw Error(fmt::format("{} is neither a folder nor a regular file", root));
    }
  }

  void add_file(const fs::path& path) { found_.paths.emplace_back(without_dots(path).c_str()); }

  void list(const fs::path& folder) {
    struct stat facts{};
    if (stat(folder.c_str(), &facts) != 0) fail_with_errno("cannot read " + folder.string());
    if (!listed_.emplace(facts.st_dev, facts.st_ino).second) return;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) add_entry(entry);
    if (error) throw Error(fmt::format("cannot read {}: {}", folder.string(), error.message()));
  }

  void add_entry(const fs::directory_entry& entry) {
    std::error_code ignored;
    const std::string name = entry.path().filename();
    const bool is_hidden = name.starts_with('.');
    if (!is_hidden && entry.is_directory(ignored)) {
      folders_.insert({entry.is_symlink(ignored), entry.path()});
    } else if (is_hidden || entry.is_other(ignored) || is_plainly_no_problem(name)) {
      ++found_.passed_over;
    } else {
      add_file(entry.path());
    }
  }

  ProblemFiles found_;
  // Links come last, so that a folder with two names gets its own, and the same on every machine.
  std::set<std::pair<bool, std::string>> folders_;
  std::set<std::pair<dev_t, ino_t>> listed_;
};

}  // namespace

bool is_named_as_compressed(const std::string& path) {
  return is_among(fs::path(path).extension(), compressions);
}

ProblemFiles find_problem_files(std::span<const std::string> roots) {
  return FolderWalk().walk(roots);
}

}  // namespace satkit::batch
