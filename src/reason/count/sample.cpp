// Exact samples. The counter's trace gives values to an independent support, and a solver adds
// those that follow.

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "reason/count/problem.hpp"
#include "satkit/count.hpp"
#include "satkit/solver.hpp"

namespace satkit {
namespace counting {
namespace {

class Sampler {
 public:
  Sampler(const KB& kb, const SampleOptions& options, const Limits& limits)
      : kb_(kb),
        options_(with_rules_of(kb, options.counting)),
        limits_(limits),
        pacer_(limits),
        random_(options.seed) {
    if (has_negative_weight(options_)) throw Error("samples need weights that are not negative");
  }

  // Returns whether there is a model.
  bool run(std::uint64_t count, const std::function<void(const Assignment&)>& visit) {
    std::optional<Total> total = trace_of({});
    const bool is_traced = total.has_value();
    if (!total) total = count_of({});
    if (!total->has_model) return false;
    if (total->sum.is_zero()) throw Error("the KB's models weigh 0 in all, so none can be drawn");

    solver_.add_clauses(kb_, limits_);
    while (count > 0) {
      constexpr std::uint64_t most_values_held = 1 << 26;
      const std::uint64_t batch =
          is_traced ? 1 : std::min(count, 1 + most_values_held / (kb_.variable_count() + 1));
      if (is_traced) {
        visit(draw_from(*total->trace));
      } else {
        std::ranges::for_each(draw_by_parts(batch), visit);
      }
      count -= batch;
    }
    return true;
  }

 private:
  // The models in which these literals hold, and the places of the samples that fall among them.
  struct Part {
    std::vector<Literal> cube;
    std::vector<std::size_t> places;
  };

  Total total_within(ClauseView cube, std::optional<Trace> trace) {
    CountProblem problem =
        problem_of(kb_, options_, Arithmetic::Precision::bounded, limits_, {std::move(trace)});
    for (const Literal literal : cube) {
      const auto found = std::ranges::lower_bound(problem.variables, literal.variable(), {},
                                                  &VariableFacts::origin);
      const Variable variable(static_cast<std::uint32_t>(found - problem.variables.begin()));
      problem.clauses.add(std::array{Literal(variable, literal.is_positive())});
    }
    if (open_.empty()) {
      for (const VariableFacts& facts : problem.variables) {
        if (facts.kind == VariableKind::counted) open_.push_back(facts.origin);
      }
    }
    return total_of(std::move(problem), {{}, options_.cache_bytes / 2, statistics_, limits_});
  }

  Total count_of(ClauseView cube) { return total_within(cube, std::nullopt); }

  // None if it is too large.
  std::optional<Total> trace_of(ClauseView cube) {
    try {
      Total total = total_within(cube, Trace(kb_.variable_count(), options_.cache_bytes / 2));
      if (!total.trace) return total;
      total.trace->weigh(
          options_.weights ? Arithmetic::Precision::bounded : Arithmetic::Precision::exact, pacer_);
      if (total.trace->total().is_zero()) total.sum.set_zero();
      return total;
    } catch (const TraceIsFull&) {
      return std::nullopt;
    }
  }

  // To the trace the cube is part of the formula, so its variables may count as defined.
  Assignment draw_from(const Trace& trace, ClauseView cube = {}) {
    drawn_.assign(cube.begin(), cube.end());
    trace.draw(random_, drawn_);
    pacer_.throw_if_stopped(kb_.variable_count() + 1);
    if (cube.empty() && drawn_.size() == kb_.variable_count()) {
      Assignment model(kb_.variable_count());
      for (const Literal literal : drawn_) model.make_true(literal);
      return model;
    }
    const Status status = solver_.solve(drawn_, limits_);
    if (status == Status::unknown) throw Interrupted();
    if (status == Status::unsat) throw Error("internal error: a sample extends to no model");
    return solver_.model();
  }

  // Splits the models by one variable after another, and the samples as the two counts say, until a
  // part's trace fits. With all variables set it has no node, and so does.
  std::vector<Assignment> draw_by_parts(std::size_t count) {
    std::vector<Assignment> models(count);
    std::vector<Part> parts{{.places = std::vector<std::size_t>(count)}};
    std::iota(parts[0].places.begin(), parts[0].places.end(), 0);
    while (!parts.empty()) {
      const Part part = std::move(parts.back());
      parts.pop_back();
      if (part.places.empty()) continue;
      if (const auto total = part.cube.empty() ? std::nullopt : trace_of(part.cube)) {
        for (const std::size_t place : part.places)
          models[place] = draw_from(*total->trace, part.cube);
        continue;
      }
      std::array<Part, 2> halves{{{part.cube}, {part.cube}}};
      halves[0].cube.emplace_back(open_.at(part.cube.size()), true);
      halves[1].cube.push_back(~halves[0].cube.back());
      const Number first = count_of(halves[0].cube).sum;
      Number both = count_of(halves[1].cube).sum;
      Arithmetic(Arithmetic::Precision::exact).add(both, first);
      for (const std::size_t place : part.places) {
        halves[happens(first, both, random_) ? 0 : 1].places.push_back(place);
      }
      std::ranges::move(halves, std::back_inserter(parts));
    }
    return models;
  }

  const KB& kb_;
  CountOptions options_;
  const Limits& limits_;
  Pacer pacer_;
  Random random_;
  CountResult statistics_;
  std::vector<Variable> open_;  // The counted variables that are in some clause.
  Solver solver_;
  std::vector<Literal> drawn_;
};

}  // namespace
}  // namespace counting

SampleResult sample_models(const KB& kb, const std::function<void(const Assignment&)>& visit,
                           const SampleOptions& options, const Limits& limits) {
  SampleResult result;
  try {
    const bool has_model =
        counting::Sampler(kb, options, limits).run(options.count, [&](const Assignment& model) {
          visit(model);
          ++result.drawn;
        });
    result.status = has_model ? Status::sat : Status::unsat;
  } catch (const Interrupted&) {
    if (!limits.reached()) throw;
    result.status = result.drawn > 0 ? Status::sat : Status::unknown;
  }
  return result;
}

}  // namespace satkit
