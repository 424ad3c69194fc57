#include "satbatch/process/solver_command.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "core/text/strings.hpp"
#include "satbatch/process/execution.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

namespace fs = std::filesystem;

bool is_own_name(std::string_view name) {
  return name == "dpll" || name == "walksat" || name == "satsolve";
}

bool is_file(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool is_program(const std::string& path) {
  return is_file(path) && access(path.c_str(), X_OK) == 0;
}

std::string find_program(const std::string& name) {
  if (is_own_name(name)) return own_program(name);
  if (name.find('/') != std::string::npos) {
    if (!is_program(name)) throw Error(fmt::format("the solver {} is no executable file", name));
    return name;
  }
  const char* const variable = std::getenv("PATH");
  const std::string_view folders = variable != nullptr ? variable : "/usr/bin:/bin";
  for (const std::string_view folder : split(folders, ":")) {
    std::string path = fs::path(folder) / name;
    if (is_program(path)) return path;
  }
  throw Error(
      fmt::format("the solver '{}' is not on PATH; ours are dpll, walksat and satsolve", name));
}

// Another build of ours is driven as ours is, but other people's programs are called walksat too.
std::optional<std::string> satkit_version(const std::string& program, ProcessRunner& runner) {
  constexpr std::string_view mark = " (satkit) ";
  std::string said;
  runner.run({program, "--version"}, {.seconds = 10}, keep_start(said), [](std::string_view) {});
  const std::size_t found = said.find(mark);
  if (found == std::string::npos) return std::nullopt;
  said.erase(0, found + mark.size());
  return said.substr(0, said.find('\n'));
}

using Placeholders = std::array<std::pair<std::string_view, std::string_view>, 3>;

// One pass, so that a file named `{seed}` keeps its name.
std::string fill_in(std::string_view word, const Placeholders& placeholders) {
  std::string filled;
  while (!word.empty()) {
    const auto found = std::ranges::find_if(
        placeholders, [&](const auto& entry) { return word.starts_with(entry.first); });
    const bool is_placeholder = found != placeholders.end();
    filled += is_placeholder ? found->second : word.substr(0, 1);
    word.remove_prefix(is_placeholder ? found->first.size() : 1);
  }
  return filled;
}

}  // namespace

std::vector<std::string> split_command(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = '\0';
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char character = text[index];
    if (quote == '\0' && (character == ' ' || character == '\t' || character == '\n')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const char next = index + 1 < text.size() ? text[index + 1] : '\0';
    const bool may_escape =
        quote == '\0' ? next != '\0' : quote == '"' && (next == '"' || next == '\\');
    if (character == '\\' && may_escape) {
      words.back() += text[++index];
    } else if (quote == '\0' && (character == '\'' || character == '"')) {
      quote = character;
    } else if (character == quote) {
      quote = '\0';
    } else {
      words.back() += character;
    }
  }
  if (quote != '\0') throw Error(fmt::format("a quote is not closed in the solver: {}", text));
  return words;
}

std::string own_program(std::string_view name) {
  std::string path = fs::read_symlink("/proc/self/exe").replace_filename(name);
  if (!is_program(path)) throw Error(fmt::format("{} is missing beside satbatch", path));
  return path;
}

SolverCommand::SolverCommand(std::string_view text, bool check_proofs, ProcessRunner& runner)
    : words_(split_command(text)) {
  if (words_.empty()) throw Error("a solver's command is empty");
  if (writes_proof() && !check_proofs) throw Error("{proof} in a solver needs --check-proofs");
  words_[0] = find_program(words_[0]);
  const std::string name = fs::path(words_[0]).filename();
  if (const auto version = is_own_name(name) ? satkit_version(words_[0], runner) : std::nullopt) {
    is_ours_ = true;
    version_ = "satkit " + *version;
  }
  // There is no safe way to ask any program for its version, and a rebuild would not change it.
  for (const std::string& word : words_) {
    if (word == "{}") break;  // Files after the problem are for output.
    if (word.starts_with("/dev/") || !is_file(word) || access(word.c_str(), R_OK) != 0) continue;
    version_ += (version_.empty() ? "" : " ") + to_string(checksum_of(word));
  }
  if (is_ours_ && has_option("--format") && !mentions("competition")) {
    throw Error(
        fmt::format("satbatch reads only --format competition, so leave it out of: {}", text));
  }
  if (is_ours_) add_own_options(name, check_proofs);
  if (!mentions("{}")) words_.emplace_back("{}");
}

void SolverCommand::add_own_options(std::string_view name, bool check_proofs) {
  const auto add = [this](const char* option, const char* value) {
    if (!has_option(option)) words_.insert(words_.begin() + 1, {option, value});
  };
  add("--format", "competition");
  if (name != "dpll") add("--seed", "{seed}");
  if (name == "satsolve" && check_proofs) add("--proof", "{proof}");
}

bool SolverCommand::mentions(std::string_view part) const {
  return std::any_of(words_.begin() + 1, words_.end(),
                     [&](const std::string& word) { return word.find(part) != std::string::npos; });
}

bool SolverCommand::has_option(std::string_view name) const {
  return std::ranges::any_of(
      words_, [&](std::string_view word) { return word.substr(0, word.find('=')) == name; });
}

std::vector<std::string> SolverCommand::arguments(std::string_view file, std::uint64_t seed,
                                                  std::string_view proof) const {
  const std::string seed_text = std::to_string(seed);
  const Placeholders placeholders{{{"{}", file}, {"{seed}", seed_text}, {"{proof}", proof}}};
  std::vector<std::string> filled{words_[0]};
  for (std::size_t index = 1; index < words_.size(); ++index) {
    filled.push_back(fill_in(words_[index], placeholders));
  }
  return filled;
}

}  // namespace satkit::batch
