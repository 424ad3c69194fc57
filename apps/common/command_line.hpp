#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "satkit/error.hpp"

namespace satkit::app {

/// A mistake on the command line.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// For options that do not go together.
inline void refuse_if(bool is_wrong, const std::string& cause) {
  if (is_wrong) throw UsageError(cause);
}

/// Thrown once `--help` or `--version` has been answered.
struct HelpShown {};

// These throw `UsageError` unless the whole text is a number in the range.
std::uint64_t parse_whole_number(const std::string& text, std::uint64_t least, std::uint64_t most);
double parse_real_number(const std::string& text, double least, double most);

struct Option {
  /// "-q,--quiet", or a name without dashes for a positional argument.
  std::string names;
  /// What help calls the value; empty for a flag.
  std::string value_name;
  std::string help;
  /// Receives each value, and throws `UsageError` for a bad one.
  std::function<void(const std::string&)> take;
  std::vector<std::string> choices;
  bool repeatable = false;
  /// Its values and those of other such options are taken in the order of the command line.
  bool keeps_order = false;
  bool required = false;
  bool hidden = false;
  /// The heading under which help lists it; empty for the usual one.
  std::string group;

  bool is_positional() const { return !names.starts_with('-'); }
};

/// All that help, manual pages and completion say of a command.
struct Usage {
  std::string name;  ///< "dpll", or "satbatch report" for a subcommand.
  std::string summary;
  std::vector<std::string> examples;
  std::vector<Option> options;
  std::vector<std::pair<std::string, std::string>> aliases;
  std::vector<std::string> subcommands;
};

/// An executable's options as plain data. Only `parse` needs CLI11, so that is compiled once.
class CommandLine {
 public:
  /// `examples` are whole commands, with which the help ends.
  CommandLine(std::string name, std::string summary, std::vector<std::string> examples);

  /// Help lists the options that are added from now on under this heading.
  void group(std::string title) { group_ = std::move(title); }

  /// The reference lasts until the next option is added.
  Option& add(Option option);

  Option& flag(std::string names, bool& target, std::string help, bool value_if_given = true);
  Option& text(std::string names, std::string value_name, std::string& target, std::string help);
  Option& texts(std::string names, std::string value_name, std::vector<std::string>& target,
                std::string help);

  template <typename Number>
  struct Range {
    Number least = 0;
    Number most = std::numeric_limits<Number>::max();
  };

  /// `target` is a `Number` or an optional one.
  template <typename Number, typename Target>
  Option& number(std::string names, std::string value_name, Target& target, std::string help,
                 Range<Number> range = {}) {
    const auto take = [&target, range](const std::string& text) {
      if constexpr (std::floating_point<Number>) {
        target = parse_real_number(text, range.least, range.most);
      } else {
        target = static_cast<Number>(parse_whole_number(text, range.least, range.most));
      }
    };
    return add({std::move(names), std::move(value_name), std::move(help), take});
  }

  /// `target` is a `Value` or an optional one.
  template <typename Value, typename Target>
  Option& choice(std::string names, std::string value_name, Target& target, std::string help,
                 const std::vector<std::pair<std::string, Value>>& choices) {
    const auto take = [&target, choices](const std::string& text) {
      for (const auto& [word, value] : choices) {
        if (word == text) target = value;
      }
    };
    Option& option = add({std::move(names), std::move(value_name), std::move(help), take});
    for (const auto& [word, value] : choices) option.choices.push_back(word);
    return option;
  }

  /// Lets `spelling` stand for the flag `name`, for a spelling that CLI11 cannot have.
  void alias(std::string spelling, std::string name);

  /// Names the words that, given first, lead to command lines of their own.
  void subcommands(std::vector<std::string> words) { usage_.subcommands = std::move(words); }

  /// Throws `UsageError` or `HelpShown`. `argv[0]` is passed over.
  void parse(int argc, const char* const* argv) const;

 private:
  std::vector<std::string> resolve_aliases(int argc, const char* const* argv) const;

  Usage usage_;
  std::string group_;
};

void add_timeout_option(CommandLine& command_line, std::optional<double>& timeout);
void add_seed_option(CommandLine& command_line, std::optional<std::uint64_t>& seed);
void add_threads_option(CommandLine& command_line, unsigned& threads);

/// The seed that was given, or a fresh one that is short enough to type.
std::uint64_t given_or_drawn(std::optional<std::uint64_t> seed);

/// What the build asks an executable for with `--describe-as KIND`: its `man` page, its bash
/// `completion`, or its `subcommands` as a CMake list.
std::string describe_as(std::string_view kind, const Usage& usage);

}  // namespace satkit::app
