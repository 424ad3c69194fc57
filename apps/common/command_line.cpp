#include "common/command_line.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <random>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/console.hpp"

namespace satkit::app {
namespace {

std::from_chars_result scan(const std::string& text, std::uint64_t& number) {
  return std::from_chars(text.data(), text.data() + text.size(), number);
}

// Apple's library has no `from_chars` for doubles. No executable leaves the C locale's numbers.
std::from_chars_result scan(const std::string& text, double& number) {
  if (text.empty() || text.front() == '+' || text.find_first_of("xX \t\n") != std::string::npos) {
    return {text.data(), std::errc::invalid_argument};
  }
  char* stop = nullptr;
  errno = 0;
  number = std::strtod(text.c_str(), &stop);
  return {stop, errno == ERANGE ? std::errc::result_out_of_range : std::errc()};
}

template <typename Number>
Number parse_in_range(const std::string& text, Number least, Number most, std::string_view kind) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = scan(text, number);
  if (error == std::errc() && stop == end && number >= least && number <= most) return number;
  const bool unbounded =
      most == std::numeric_limits<Number>::max() && error != std::errc::result_out_of_range;
  throw UsageError(unbounded
                       ? fmt::format("'{}' is not {} of {} or more", text, kind, least)
                       : fmt::format("'{}' is not {} from {} to {}", text, kind, least, most));
}

void take_value(const Option& option, const std::string& value) {
  const std::string name = option.names.substr(option.names.rfind(',') + 1);
  if (!option.choices.empty() && std::ranges::count(option.choices, value) == 0) {
    throw UsageError(
        fmt::format("{}: '{}' is none of {}", name, value, fmt::join(option.choices, ", ")));
  }
  try {
    option.take(value);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", name, error.what()));
  }
}

bool is_list(const Option& option) { return option.is_positional() && option.repeatable; }

// CLI11 would take a name such as "[a,b]" apart, so a list is made of the words that it leaves.
void take_list(const Option& list, const std::vector<std::string>& words) {
  bool options_ended = false;
  for (const std::string& word : words) {
    if (options_ended || word == "-" || !word.starts_with('-')) {
      take_value(list, word);
    } else if (word == "--") {
      options_ended = true;
    } else {
      throw UsageError(fmt::format("there is no option {}", word));
    }
  }
  if (list.required && words.empty()) throw UsageError(list.names + " is required");
}

CLI::Option* declare(CLI::App& parser, const Option& option) {
  if (option.value_name.empty()) {
    return parser.add_flag_callback(option.names, [&option] { option.take(""); }, option.help);
  }
  const auto take_all = [&option](const CLI::results_t& values) {
    if (values.size() > 1 && !option.repeatable) {
      throw UsageError(fmt::format("{} is given more than once", option.names));
    }
    for (const std::string& value : values) take_value(option, value);
    return true;
  };
  std::string help = option.help;
  if (!option.choices.empty()) help += fmt::format(" [{}]", fmt::join(option.choices, "|"));
  CLI::Option* declared = parser.add_option(option.names, CLI::callback_t(take_all), help);
  declared->type_name(option.is_positional() ? "" : option.value_name)->take_all();
  if (is_list(option)) return declared->expected(0, -1)->allow_extra_args(false);
  return declared->allow_extra_args(false)->required(option.required);
}

}  // namespace

std::uint64_t parse_whole_number(const std::string& text, std::uint64_t least, std::uint64_t most) {
  return parse_in_range(text, least, most, "a whole number");
}

double parse_real_number(const std::string& text, double least, double most) {
  return parse_in_range(text, least, most, "a number");
}

CommandLine::CommandLine(std::string name, std::string summary, std::vector<std::string> examples)
    : usage_{std::move(name), std::move(summary), std::move(examples)} {}

Option& CommandLine::add(Option option) {
  option.group = group_;
  return usage_.options.emplace_back(std::move(option));
}

Option& CommandLine::flag(std::string names, bool& target, std::string help, bool value_if_given) {
  return add({std::move(names), "", std::move(help),
              [&target, value_if_given](const std::string&) { target = value_if_given; }});
}

Option& CommandLine::text(std::string names, std::string value_name, std::string& target,
                          std::string help) {
  return add({std::move(names), std::move(value_name), std::move(help),
              [&target](const std::string& value) {
                if (value.empty()) throw UsageError("the value is empty");
                target = value;
              }});
}

Option& CommandLine::texts(std::string names, std::string value_name,
                           std::vector<std::string>& target, std::string help) {
  Option& option = add({std::move(names), std::move(value_name), std::move(help),
                        [&target](const std::string& value) { target.push_back(value); }});
  option.repeatable = true;
  return option;
}

void CommandLine::alias(std::string spelling, std::string name) {
  usage_.aliases.emplace_back(std::move(spelling), std::move(name));
}

std::vector<std::string> CommandLine::resolve_aliases(int argc, const char* const* argv) const {
  const auto takes_value = [this](const std::string& word) {
    return std::ranges::any_of(usage_.options, [&word](const Option& option) {
      return !option.is_positional() && !option.value_name.empty() &&
             (',' + option.names + ',').find(',' + word + ',') != std::string::npos;
    });
  };
  std::vector<std::string> words(argv + 1, argv + argc);
  for (std::size_t index = 0; index < words.size() && words[index] != "--"; ++index) {
    for (const auto& [spelling, name] : usage_.aliases) {
      if (words[index] == spelling) words[index] = name;
    }
    if (takes_value(words[index])) ++index;
  }
  return words;
}

void CommandLine::parse(int argc, const char* const* argv) const {
  if (argc == 3 && std::string_view(argv[1]) == "--describe-as") {
    write(describe_as(argv[2], usage_));
    throw HelpShown();
  }
  CLI::App parser(usage_.summary, usage_.name);
  parser.set_version_flag("--version", usage_.name + " (satkit) " SATKIT_VERSION);

  const auto add_to_parser = [&parser](const Option& option) {
    CLI::Option* declared = declare(parser, option);
    if (!option.group.empty()) declared->group(option.group);
    if (option.hidden) declared->group("");
    if (option.keeps_order) declared->trigger_on_parse();
  };
  for (const Option& option : usage_.options) {
    if (!is_list(option)) add_to_parser(option);
  }

  const auto list = std::ranges::find_if(usage_.options, is_list);
  parser.allow_extras(list != usage_.options.end());
  std::vector<std::string> words = resolve_aliases(argc, argv);
  std::ranges::reverse(words);  // CLI11 takes them from the back.
  try {
    parser.parse(words);
  } catch (const CLI::CallForHelp&) {
    // Only now, as newer versions of CLI11 would give it words.
    if (list != usage_.options.end()) add_to_parser(*list);
    // As a footer, newer versions of CLI11 would wrap the examples in mid-command.
    std::string help = parser.help();
    help.erase(help.find_last_not_of('\n') + 1);
    print_line(fmt::format("{}\n\nExamples:\n  {}", help, fmt::join(usage_.examples, "\n  ")));
    throw HelpShown();
  } catch (const CLI::CallForVersion& version) {
    print_line(version.what());
    throw HelpShown();
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (list != usage_.options.end()) take_list(*list, parser.remaining());
}

void add_timeout_option(CommandLine& command_line, std::optional<double>& timeout) {
  command_line.number<double>("--timeout", "SECONDS", timeout, "Stop after this time");
}

void add_seed_option(CommandLine& command_line, std::optional<std::uint64_t>& seed) {
  command_line.number<std::uint64_t>("--seed", "N", seed,
                                     "Fix all random choices; without it one is drawn and printed");
}

void add_threads_option(CommandLine& command_line, unsigned& threads) {
  command_line.number<unsigned>("--threads", "N", threads,
                                "Threads to use; 0 is all cores (default 1)", {0, 1024});
}

std::uint64_t given_or_drawn(std::optional<std::uint64_t> seed) {
  return seed ? *seed : std::random_device()() % 1'000'000'000;
}

}  // namespace satkit::app
