#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/count_request.hpp"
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
void print_competition_lines(const CountOptions& options, const CountResult& result) {
  const std::string& number = number_in(result);
  print_line(
      fmt::format("c s type {}{}mc", options.projection ? "p" : "", options.weights ? "w" : ""));
  print_line(fmt::format("c s {}log10-estimate {}", number.starts_with('-') ? "neg" : "",
                         log10_of(number)));
  print_line(fmt::format("c s {} arb {} {}", result.is_rounded ? "approx" : "exact",
                         options.weights ? "float" : "int", number));
}

}  // namespace

Exit report_count(const Report& report, const KB& kb, const CountOptions& options,
                  const Limits& limits) {
  const CountResult result = count_models(kb, options, limits);
  JsonObject stats;
  stats.add("decisions", result.decisions).add("cache_hits", result.cache_hits);
  const Exit status = report.finish_count(kb, result, stats);
  if (result.status != Status::unknown && report.format == OutputFormat::competition)
    print_competition_lines(options, result);
  return status;
}

}  // namespace satkit::app
