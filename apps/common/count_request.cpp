#include "common/count_request.hpp"

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/console.hpp"
#include "core/text/patterns.hpp"
#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"
#include "core/text/written_number.hpp"

namespace satkit::app {
namespace {

std::size_t next_comma_outside_brackets(std::string_view list, std::size_t at) {
  for (int depth = 0; at < list.size() && (list[at] != ',' || depth > 0); ++at) {
    if (list[at] == '[' || list[at] == '(') ++depth;
    if (list[at] == ']' || list[at] == ')') --depth;
    at += std::max<std::size_t>(quoted_size(list.substr(at)), 1) - 1;
  }
  return at;
}

// Names such as P1,2 hold commas themselves, so the longest name that fits is taken.
std::vector<Variable> listed_symbols(std::string_view list, const KB& kb) {
  constexpr int most_commas_in_a_name = 16;
  const Symbols& symbols = kb.symbols();
  std::vector<Variable> variables;
  for (std::size_t start = 0; start <= list.size();) {
    std::size_t end = next_comma_outside_brackets(list, start);
    std::size_t longer = end;
    for (int commas = 0; commas < most_commas_in_a_name && longer < list.size(); ++commas) {
      longer = std::min(list.find(',', longer + 1), list.size());
      if (symbols.find(list.substr(start, longer - start))) end = longer;
    }
    std::ranges::copy(matching_symbols(symbols, list.substr(start, end - start)),
                      std::back_inserter(variables));
    start = std::min(list.find_first_not_of(' ', end + 1), std::max(end + 1, list.size()));
  }
  return variables;
}

std::vector<Variable> projected_symbols(const std::vector<std::string>& lists, const KB& kb) {
  std::vector<bool> is_listed(kb.variable_count());
  try {
    for (const std::string& list : lists) {
      for (const Variable variable : listed_symbols(list, kb)) is_listed[variable.index()] = true;
    }
  } catch (const Error& error) {
    throw Error(std::string("--project: ") + error.what());
  }
  std::vector<Variable> in_order = kb.symbols().in_order();
  std::erase_if(in_order, [&](Variable variable) { return !is_listed[variable.index()]; });
  return in_order;
}

void add_chance(std::string_view text, const KB& kb, CountOptions& options) {
  const std::size_t sign = text.rfind('=');
  if (sign == text.npos) throw Error("write the symbols, '=' and a chance, like P=0.2");
  const std::string chance(trimmed(text.substr(sign + 1)));
  const std::optional<WrittenNumber> number = WrittenNumber::parse(chance);
  if (!number || !number->is_chance()) {
    throw Error(fmt::format("'{}' is no chance; write one from 0 to 1, like 0.2 or 1/3", chance));
  }
  std::vector<Variable> variables = listed_symbols(trimmed(text.substr(0, sign)), kb);
  std::sort(variables.begin(), variables.end());
  const auto is_meant = [&](Variable variable) {
    return std::ranges::binary_search(variables, variable);
  };
  if (options.projection && std::ranges::none_of(*options.projection, is_meant)) {
    throw Error("the projection lacks these symbols, so their chance would play no part");
  }
  std::vector<LiteralWeight>& weights =
      options.weights ? *options.weights : options.weights.emplace();
  std::erase_if(weights,
                [&](const LiteralWeight& known) { return is_meant(known.literal.variable()); });
  for (const Variable variable : variables) weights.push_back({Literal(variable), chance});
}

}  // namespace

void CountRequest::add_plain_option(CommandLine& command_line) {
  command_line.flag("--plain", is_plain,
                    "Pass over the projection and weights that the file gives");
}

void CountRequest::add_options(CommandLine& command_line) {
  command_line.texts("--project", "SYMBOL,...", projection,
                     "Tell models apart by these symbols alone; * in a name fits any text");
  command_line.texts(
      "--weight", "SYMBOL=CHANCE", chances,
      "Weigh models by the chance that a symbol is true, like 'P[*,*]=0.2'; repeatable");
  add_plain_option(command_line);
  command_line.number<std::size_t>("--cache", "MEGABYTES", cache_megabytes,
                                   "The memory for remembered counts; the default is 1024",
                                   {.most = std::size_t{1} << 30});
}

CountOptions CountRequest::options_for(const KB& kb) const {
  const CountingRules& rules = kb.symbols().counting();
  CountOptions options{.projection = rules.projection, .weights = rules.weights};
  if (!projection.empty()) options.projection = projected_symbols(projection, kb);
  if (cache_megabytes) options.cache_bytes = *cache_megabytes << 20;
  for (const std::string& text : chances) {
    try {
      add_chance(text, kb, options);
    } catch (const Error& error) {
      throw Error(fmt::format("--weight {}: {}", text, error.what()));
    }
  }
  return options;
}

void CountRequest::remark_on_file(const Report& report, const KB& kb, bool is_count) const {
  const CountingRules& rules = kb.symbols().counting();
  std::vector<std::string> heeded;
  if (rules.projection && projection.empty()) {
    heeded.push_back("a projection on " + counted(rules.projection->size(), "symbol"));
  }
  if (rules.weights && is_count) heeded.push_back(counted(rules.weights->size(), "weight"));
  if (!rules.factor.empty() && is_count && projection.empty())
    heeded.push_back("a factor of " + rules.factor);
  if (heeded.empty()) return;
  report.remark(
      fmt::format("the file gives {}; --plain passes over that", fmt::join(heeded, " and ")));
}

}  // namespace satkit::app
