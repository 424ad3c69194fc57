#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/command_line.hpp"
#include "core/text/strings.hpp"

namespace satkit::app {
namespace {

std::string with_spaces_as(char separator, std::string text) {
  std::ranges::replace(text, ' ', separator);
  return text;
}

std::vector<std::string_view> spellings_of(const Option& option, const Usage& usage) {
  std::vector<std::string_view> spellings = split(option.names, ",");
  for (const auto& [spelling, name] : usage.aliases) {
    if (name == option.names) spellings.push_back(spelling);
  }
  return spellings;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char character : text) {
    if (character == '\\') {
      escaped += "\\e";
    } else if (character == '\'') {
      escaped += "\\(aq";
    } else if (character == '~') {
      escaped += "\\(ti";
    } else {
      if (character == '-') escaped += '\\';
      escaped += character;
      if (character == '\n') escaped += "\\&";
    }
  }
  return escaped;
}

std::string man_entry(const Option& option, const Usage& usage) {
  std::string head = roff(fmt::format("{}", fmt::join(spellings_of(option, usage), ", ")));
  head = "\\fB" + head + "\\fR";
  if (!option.is_positional() && !option.value_name.empty()) {
    head += " \\fI" + roff(option.value_name) + "\\fR";
  }
  std::string help = option.help;
  if (!option.choices.empty()) help += fmt::format(". One of {}", fmt::join(option.choices, ", "));
  return fmt::format(".TP\n{}\n{}.\n", head, roff(help));
}

std::string man_page(const Usage& usage) {
  const std::string title = with_spaces_as('-', usage.name);
  std::string synopsis = "[OPTIONS]";
  std::string entries;
  std::string group;
  for (const Option& option : usage.options) {
    if (option.hidden) continue;
    if (option.group != group) {
      group = option.group;
      entries += fmt::format(".SS {}\n", roff(group.empty() ? "Other options" : group));
    }
    entries += man_entry(option, usage);
    if (!option.is_positional()) continue;
    synopsis += option.required ? ' ' + option.names : " [" + option.names + ']';
  }
  std::string examples;
  for (const std::string& example : usage.examples) examples += roff(example) + '\n';
  std::string related;
  for (const std::string& word : usage.subcommands) {
    related += fmt::format(".BR {}\\-{} (1),\n", roff(title), word);
  }
  const std::string_view first_sentence =
      std::string_view(usage.summary).substr(0, usage.summary.find(".\n"));
  return fmt::format(R"(.TH {} 1 "" "satkit {}"
.SH NAME
{} \- {}
.SH SYNOPSIS
.B {}
{}
.SH DESCRIPTION
{}
.SH OPTIONS
{}.TP
\fB\-\-help\fR, \fB\-\-version\fR
Print the help or the version.
.SH EXIT STATUS
10 if a model was found, 20 if there is none, and 1 for an error.
0 is unknown, or success for a tool that decides nothing.
.SH EXAMPLES
.nf
{}.fi
.SH SEE ALSO
{}The manual and the files of the examples, installed in share/doc/satkit.
)",
                     title, SATKIT_VERSION, title, roff(first_sentence), roff(usage.name),
                     roff(synopsis), roff(usage.summary), entries, examples, related);
}

// Where the function offers nothing, bash falls back on file names.
std::string completion(const Usage& usage) {
  const std::string function = "_satkit_" + with_spaces_as('_', usage.name);
  std::string flags = "--help --version";
  std::string values;
  for (const Option& option : usage.options) {
    if (option.hidden || option.is_positional()) continue;
    const std::vector<std::string_view> spellings = spellings_of(option, usage);
    flags += fmt::format(" {}", fmt::join(spellings, " "));
    if (option.value_name.empty()) continue;
    values += fmt::format("    {}) words='{}' ;;\n", fmt::join(spellings, "|"),
                          fmt::join(option.choices, " "));
  }
  std::string script = fmt::format(R"({0}() {{
  local words='' inner={0}_${{COMP_WORDS[1]}}
  if ((COMP_CWORD > 1)) && declare -F "$inner" >/dev/null; then
    "$inner" "$@"
    return
  fi
  ((COMP_CWORD == 1)) && [[ $2 ]] && words='{1}'
  [[ $2 == -* ]] && words='{2}'
  case $3 in
{3}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
)",
                                   function, fmt::join(usage.subcommands, " "), flags, values);
  if (usage.name.find(' ') == std::string::npos) {
    script += fmt::format("complete -o default -F {} {}\n", function, usage.name);
  }
  return script;
}

}  // namespace

std::string describe_as(std::string_view kind, const Usage& usage) {
  if (kind == "man") return man_page(usage);
  if (kind == "completion") return completion(usage);
  if (kind == "subcommands") return fmt::format("{}", fmt::join(usage.subcommands, ";"));
  throw UsageError("--describe-as takes man, completion or subcommands");
}

}  // namespace satkit::app
