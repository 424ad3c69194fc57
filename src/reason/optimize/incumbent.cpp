#include "reason/optimize/incumbent.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "satkit/error.hpp"

namespace satkit::maxsat {

namespace {

Assignment resized(const Assignment& model, std::size_t size) {
  if (model.size() == size) return model;
  Assignment result(size);
  for (std::uint32_t index = 0; index < size; ++index) {
    result.set(Variable(index), model.is_true(Variable(index)));
  }
  return result;
}

}  // namespace

Cost Incumbent::upper() const {
  const std::scoped_lock lock(mutex_);
  return upper_;
}

Cost Incumbent::lower() const {
  const std::scoped_lock lock(mutex_);
  return lower_;
}

Assignment Incumbent::model() const {
  const std::scoped_lock lock(mutex_);
  return whole_model_;
}

void Incumbent::offer(const Assignment& model, std::string_view finder) {
  const KB& kb = problem_.source();
  std::vector<Cost> values;
  for (const Objective& objective : kb.objectives()) values.push_back(objective.value(model));
  const Cost cost = problem_.cost_of(values);
  if (cost >= upper()) return;
  const bool is_model = kb.value(model) == Truth::is_true && problem_.keeps_settled(values);

  const std::scoped_lock lock(mutex_);
  if (!is_model || cost < lower_) {
    throw Error(fmt::format("{} found {}; this is a fault in satkit", finder,
                            is_model ? "a model below the proven bound" : "a false model"));
  }
  if (cost >= upper_) return;
  upper_ = cost;
  best_.status = Status::sat;
  best_.model = resized(model, kb.variable_count());
  whole_model_ = resized(model, problem_.stated().variable_count);
  best_.values = std::move(values);
  ++version_;
  announce(finder, "model");
}

void Incumbent::raise_lower(Cost lower, std::string_view finder) {
  const std::scoped_lock lock(mutex_);
  lower = std::min(lower, upper_);
  if (lower <= lower_) return;
  lower_ = lower;
  announce(finder, "bound");
}

void Incumbent::announce(std::string_view finder, std::string_view news) {
  is_closed_ = lower_ == upper_;
  if (is_closed_ && !best_.model) best_.status = Status::unsat;
  best_.bounds = problem_.bounds_from(lower_, best_.values);
  best_.optimal = best_.model && best_.bounds == best_.values;
  if (options_.on_progress) options_.on_progress(best_);
  if (!options_.on_trace || best_.status == Status::unsat) return;
  std::string line = fmt::format("{}: {}", finder, news);
  const std::vector<Cost>& numbers = news == "model" ? best_.values : best_.bounds;
  for (std::size_t rank = 0; rank < numbers.size(); ++rank) {
    line += ' ' + problem_.source().objectives()[rank].to_string(numbers[rank]);
  }
  options_.on_trace(line);
}

Optimum Incumbent::optimum() const {
  const std::scoped_lock lock(mutex_);
  Optimum optimum = best_;
  optimum.bounds = problem_.bounds_from(lower_, best_.values);
  return optimum;
}

OptimizeResult nothing_found(const KB& kb) {
  OptimizeResult result;
  for (const Objective& objective : kb.objectives())
    result.bounds.push_back(ideal_value(objective));
  return result;
}

}  // namespace satkit::maxsat
