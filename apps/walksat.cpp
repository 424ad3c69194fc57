#include "satkit/walksat.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/report/model_text.hpp"
#include "common/report/optimum.hpp"
#include "common/supervisor.hpp"
#include "walksat/request.hpp"

namespace satkit::app {
namespace {

Series run_series(const KB& kb, WalksatOptions options, std::uint64_t runs, const Limits& limits) {
  Series series;
  WalksatResult& kept = series.result;
  for (; series.finished_runs < runs && !series.was_stopped; ++options.seed) {
    WalksatResult result = walksat(kb, options, limits);
    series.was_stopped = !result.model && limits.reached();
    if (!series.was_stopped) ++series.finished_runs;
    if (result.model) {
      // The first is checked when it is printed.
      if (kept.model) check_model(kb, *result.model);
      series.flips_to_success.push_back(result.flips);
    }
    if (result.best && (!kept.best || result.false_clauses < kept.false_clauses)) {
      std::swap(kept, result);
    }
    kept.flips += result.flips;
    kept.tries += result.tries;
  }
  std::ranges::sort(series.flips_to_success);
  return series;
}

Exit lower_cost(const WalkRequest& request, const WalksatOptions& options, const KB& kb,
                OptimumReport& outcome, const Limits& limits) {
  const OptimizeResult best =
      max_walksat(kb, options, outcome.with_standing(limits), outcome.observer());
  const OptimizeStatistics& effort = best.statistics;
  Answer answer{.headline = "unknown: no model found, which proves nothing",
                .remarks = {fmt::format("flips: {}\ntries: {}", effort.flips, effort.tries)}};
  answer.stats.add("flips", effort.flips)
      .add("tries", effort.tries)
      .add("seed", options.seed)
      .add("strategy", to_string(*options.strategy));
  if (request.show_best && !best.model)
    answer.remarks.emplace_back("with objectives, only models count as best");
  const Exit status = outcome.finish(best, std::move(answer));
  return status == Exit::optimum_found ? Exit::model_found : status;
}

Exit search(const WalkRequest& request, OptimumReport& outcome, const Limits& limits) {
  const Report& report = request.report;
  Document document = load(request.input, limits);
  report.describe(document);
  const KB& kb = outcome.keep(std::move(document)).kb;
  report.show_kb(kb);

  WalksatOptions options =
      request.interactive ? ask_for_parameters(request.walk, kb) : with_defaults(request.walk, kb);
  report.remark(describe_parameters(options));
  flush_output();
  if (request.trace) {
    options.on_step = [&](const WalkStep& step) { report.detail(describe_step(step, kb)); };
  }

  if (!kb.objectives().empty() && request.input.objectives_advice.empty()) {
    return lower_cost(request, options, kb, outcome, limits);
  }
  const Series series = run_series(kb, options, request.runs.value_or(1), limits);
  begin_answer();
  return print_outcome(request, options, kb, series);
}

Exit run(int argc, const char* const* argv) {
  const WalkRequest request = parse_request(argc, argv);
  OptimumReport outcome(request.report, request.input);
  const auto give_up = [&] {
    if (const std::optional<Exit> status = outcome.give_up()) return *status;
    const KB nothing_read;
    return print_outcome(request, with_defaults(request.walk, nothing_read), nothing_read,
                         {.was_stopped = true});
  };
  return supervise(
      request.timeout, [&](const Limits& limits) { return search(request, outcome, limits); },
      give_up);
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  return satkit::app::guard("walksat", [&] { return satkit::app::run(argc, argv); });
}
