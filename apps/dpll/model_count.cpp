#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "dpll/models.hpp"

namespace satkit::app {
namespace {

// From the leading digits, since the number itself may be past any floating-point type.
std::string log10_of(std::string_view number) {
  constexpr std::size_t leading_digits = 18;
  const std::size_t end = std::min(number.find('e'), number.size());
  const std::size_t first = number.substr(0, end).find_first_of("123456789");
  if (first == number.npos) return "-inf";
  const std::size_t point = std::min(number.find('.'), end);
  double exponent =
      static_cast<double>(point) - static_cast<double>(first) - (first < point ? 1 : 0);
  if (end < number.size())
    exponent += static_cast<double>(std::stoll(std::string(number.substr(end + 1))));
  double mantissa = 0;
  double unit = 1;
  for (const char digit : number.substr(first, std::min(end - first, leading_digits))) {
    if (digit == '.') continue;
    mantissa += (digit - '0') * unit;
    unit /= 10;
  }
  return fmt::format("{:.15g}", exponent + std::log10(mantissa));
}

// The lines that the Model Counting Competition wants after the `s` line.
void print_competition_lines(const CountOptions& options, const std::string& number) {
  print_line(
      fmt::format("c s type {}{}mc", options.projection ? "p" : "", options.weights ? "w" : ""));
  print_line(fmt::format("c s {}log10-estimate {}", number.starts_with('-') ? "neg" : "",
                         log10_of(number)));
  print_line(fmt::format("c s exact arb {} {}", options.weights ? "float" : "int", number));
}

Exit finish_weighted(const Report& report, const KB& kb, const CountResult& result,
                     const std::string& sum, const JsonObject& stats) {
  begin_answer();
  if (report.is_json()) {
    JsonObject members;
    members.add("status", to_string(result.status)).add("weighted_count", sum);
    if (result.is_rounded) members.add("significant_digits", weighted_count_digits);
    Report::print_json(members.merge(names_member(kb.symbols())), stats);
  } else if (report.quiet && report.format == OutputFormat::text) {
    print_line(sum);
  } else {
    const std::string precision = fmt::format(" (to {} digits)", weighted_count_digits);
    report.detail(labelled("weighted count", sum) + (result.is_rounded ? precision : ""));
    if (report.format == OutputFormat::competition) Report::print_status_line(result.status);
  }
  return report.exit_status(result.status);
}

}  // namespace

Exit report_count(const Report& report, const KB& kb, const CountOptions& options,
                  const Limits& limits) {
  const CountResult result = count_models(kb, options, limits);
  JsonObject stats;
  stats.add("decisions", result.decisions).add("cache_hits", result.cache_hits);
  const Exit status = result.weighted_count
                          ? finish_weighted(report, kb, result, *result.weighted_count, stats)
                          : report.finish_count(kb, result.count, stats);
  const std::optional<std::string>& number = result.count ? result.count : result.weighted_count;
  if (number && report.format == OutputFormat::competition)
    print_competition_lines(options, *number);
  return status;
}

}  // namespace satkit::app
