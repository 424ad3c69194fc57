#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/report/model_text.hpp"
#include "core/text/quoting.hpp"
#include "walksat/request.hpp"

namespace satkit::app {
namespace {

std::string_view reason_for(WalkStep::Kind kind) {
  switch (kind) {
    case WalkStep::Kind::greedy:
      return "the best flip";
    case WalkStep::Kind::free:
      return "it breaks nothing";
    case WalkStep::Kind::weighted:
      return "drawn by its breaks";
    default:
      return "at random";
  }
}

std::string advice(const WalksatOptions& options, const KB& kb, const Series& series) {
  if (std::ranges::any_of(kb, &ClauseView::empty)) {
    return "The KB has an empty clause, which no flip can make true.";
  }
  const bool ran_out_of_tries = options.max_flips && options.max_tries && !series.was_stopped;
  if (!ran_out_of_tries) return "Allow more time with --timeout, or let satsolve decide.";
  if (*options.max_flips < 10 * kb.variable_count()) {
    return fmt::format("Raise --max-flips: {} is few for {}. Or let satsolve decide.",
                       *options.max_flips, counted(kb.variable_count(), "symbol"));
  }
  return "Raise --max-flips or --max-tries, or let satsolve decide.";
}

void add_effort(Answer& answer, const WalksatOptions& options, const WalksatResult& result) {
  answer.stats.add("flips", result.flips)
      .add("tries", result.tries)
      .add("seed", options.seed)
      .add("strategy", to_string(*options.strategy));
  if (options.strategy == WalkStrategy::automatic && result.best) {
    answer.stats.add("rule", to_string(result.rule));
    answer.remarks.push_back(labelled("rule", to_string(result.rule)));
  }
  answer.remarks.push_back(fmt::format("flips: {}\ntries: {}", result.flips, result.tries));
}

void add_failure(Answer& answer, const WalksatOptions& options, const KB& kb,
                 const Series& series) {
  answer.headline =
      series.was_stopped ? "unknown: stopped before a model was found" : "unknown: no model found";
  if (!series.result.best) return;
  answer.stats.add("fewest_false_clauses", series.result.false_clauses);
  answer.remarks.push_back(fmt::format("fewest false clauses: {}", series.result.false_clauses));
  answer.remarks.emplace_back("This proves nothing: local search can miss a model.");
  answer.remarks.push_back(advice(options, kb, series));
}

// Interpolates between neighbours. Some run has succeeded.
double flips_quantile(const Series& series, double fraction) {
  const double position = fraction * static_cast<double>(series.flips_to_success.size() - 1);
  const auto flips_at = [&](double index) {
    return static_cast<double>(series.flips_to_success[static_cast<std::size_t>(index)]);
  };
  const double below = std::floor(position);
  return std::lerp(flips_at(below), flips_at(std::ceil(position)), position - below);
}

// These two return lines that were asked for, which `--quiet` keeps.

std::string add_best(Answer& answer, const Report& report, const KB& kb, const Assignment& best) {
  const ModelText text(kb.symbols());
  if (report.is_json()) {
    answer.members.add("best", text.json(best));
    return "";
  }
  std::string lines = report.view.is_empty()
                          ? labelled("best assignment", text.values(best))
                          : "best assignment:\n" + ModelView(kb.symbols(), report.view).text(best);
  if (report.grid_columns != 0) lines += '\n' + text.grid(best, report.grid_columns);
  return lines;
}

std::string add_runs(Answer& answer, const Series& series) {
  const std::size_t successes = series.flips_to_success.size();
  JsonObject runs;
  runs.add("count", series.finished_runs).add("successes", successes);
  std::string lines = fmt::format("runs: {}\nsuccesses: {}", series.finished_runs, successes);
  if (series.finished_runs > 0) {
    const double rate = static_cast<double>(successes) / static_cast<double>(series.finished_runs);
    runs.add("success_rate", rate);
    lines += fmt::format("\nsuccess rate: {:.1f}%", 100 * rate);
  }
  if (successes > 0) {
    const double lower = flips_quantile(series, 0.25);
    const double median = flips_quantile(series, 0.5);
    const double upper = flips_quantile(series, 0.75);
    runs.add("lower_quartile_flips", lower)
        .add("median_flips", median)
        .add("upper_quartile_flips", upper);
    lines +=
        fmt::format("\nflips to a success: median {}, quartiles {} and {}", median, lower, upper);
  }
  answer.members.add("runs", runs);
  return lines;
}

}  // namespace

std::string describe_parameters(const WalksatOptions& options) {
  std::string parameters;
  if (options.noise) parameters += fmt::format(" p={}", *options.noise);
  if (options.max_flips) parameters += fmt::format(" max_flips={}", *options.max_flips);
  if (options.max_tries) parameters += fmt::format(" max_tries={}", *options.max_tries);
  if (options.threads != 1) parameters += fmt::format(" threads={}", options.threads);
  if (!parameters.empty()) parameters = "\nparameters:" + parameters;
  return fmt::format("strategy: {}{}\nseed: {}", to_string(*options.strategy), parameters,
                     options.seed);
}

std::string describe_step(const WalkStep& step, const KB& kb) {
  const std::string outcome = counted(step.false_clauses, "false clause");
  if (step.kind == WalkStep::Kind::start) {
    return fmt::format("try {} ({}) starts with {}", step.try_number, to_string(step.rule),
                       outcome);
  }
  const std::string source =
      step.clause.empty() ? "" : to_string(step.clause, kb.symbols()) + " is false; ";
  return fmt::format("  flip {}: {}set {}={} ({}), leaving {}", step.flip_number, source,
                     spelling_of(step.made_true.variable(), kb.symbols()),
                     step.made_true.is_positive() ? 'T' : 'F', reason_for(step.kind), outcome);
}

Exit print_outcome(const WalkRequest& request, const WalksatOptions& options, const KB& kb,
                   const Series& series) {
  const Report& report = request.report;
  const WalksatResult& result = series.result;
  Answer answer{.result = {result.status, result.model}};
  add_effort(answer, options, result);
  if (!result.model) add_failure(answer, options, kb, series);

  std::vector<std::string> requested;
  if (request.show_best && result.best && !result.model) {
    requested.push_back(add_best(answer, report, kb, *result.best));
  }
  if (request.runs) requested.push_back(add_runs(answer, series));
  const Exit exit = report.finish(kb, answer);
  if (report.is_json()) return exit;
  for (const std::string& lines : requested) report.detail(lines);
  return exit;
}

}  // namespace satkit::app
