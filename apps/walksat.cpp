#include "satkit/walksat.hpp"

#include <algorithm>
#include <utility>

#include "common/console.hpp"
#include "common/report/model_text.hpp"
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

Exit search(const WalkRequest& request, const Limits& limits) {
  const Report& report = request.report;
  Document document = load(request.input, limits);
  const KB& kb = document.kb;
  report.describe(document);
  report.show_kb(kb);

  WalksatOptions options =
      request.interactive ? ask_for_parameters(request.walk, kb) : with_defaults(request.walk, kb);
  report.remark(describe_parameters(options));
  flush_output();
  if (request.trace) {
    options.on_step = [&](const WalkStep& step) { report.detail(describe_step(step, kb)); };
  }

  const Series series = run_series(kb, options, request.runs.value_or(1), limits);
  begin_answer();
  return print_outcome(request, options, kb, series);
}

Exit run(int argc, const char* const* argv) {
  const WalkRequest request = parse_request(argc, argv);
  const auto give_up = [&] {
    const KB nothing_read;
    return print_outcome(request, with_defaults(request.walk, nothing_read), nothing_read,
                         {.was_stopped = true});
  };
  return supervise(
      request.timeout, [&](const Limits& limits) { return search(request, limits); }, give_up);
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  return satkit::app::guard("walksat", [&] { return satkit::app::run(argc, argv); });
}
