#include "reason/count/sums.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/helpers.hpp"
#include "core/numbers/hashing.hpp"
#include "engines/linear/rows.hpp"
#include "logic/linear_form.hpp"

namespace satkit::counting {
namespace {

// What a variable does to a cap. A state has a column for each cap that has terms on both sides of
// the variable, with the room that is left; 0 stands in a column that is free.
struct CapStep {
  std::uint32_t row;
  bool weighs_if;  // The variable's value that makes its term true.
  std::uint64_t weight;
  std::uint64_t later_weight;  // More room than this makes no difference.
  std::optional<std::uint64_t> first_room;
  std::uint32_t column = 0;
};

// The states after some variables, each with the weight of the assignments that lead to it.
class Layer {
 public:
  Layer(std::size_t width, std::size_t most_states)
      : width_(width), places_(std::bit_ceil(2 * most_states), empty) {}

  std::size_t size() const { return sums_.size(); }
  std::span<const std::uint64_t> state(std::size_t index) const {
    return std::span(rooms_).subspan(index * width_, width_);
  }
  Number& sum(std::size_t index) { return sums_[index]; }

  Number& sum_for(std::span<const std::uint64_t> rooms) {
    std::uint64_t hash = 0;
    for (const std::uint64_t room : rooms) hash = scramble(hash ^ room) + 1;
    for (;; ++hash) {
      std::uint32_t& index = places_[hash & (places_.size() - 1)];
      if (index == empty) {
        index = static_cast<std::uint32_t>(size());
        rooms_.insert(rooms_.end(), rooms.begin(), rooms.end());
        return sums_.emplace_back();
      }
      if (std::ranges::equal(state(index), rooms)) return sums_[index];
    }
  }

 private:
  static constexpr std::uint32_t empty = UINT32_MAX;

  std::size_t width_;
  std::vector<std::uint64_t> rooms_;
  std::vector<Number> sums_;
  std::vector<std::uint32_t> places_;
};

// Takes the problem's variables in their order. Its clause i names variable i of the rows.
class TotalsSweep {
 public:
  TotalsSweep(const linear::Rows& rows, CountProblem problem, const Limits& limits)
      : problem_(std::move(problem)), steps_(problem_.variables.size()), pacer_(limits) {
    for (std::uint32_t row = 0; row < rows.size(); ++row) add_steps(rows, row);
    assign_columns(rows.size());
  }

  std::optional<Total> run(double most_states, std::size_t most_bytes) {
    // Of this layer and the next, which may be twice as large.
    const std::size_t bytes_per_state = 3 * (8 * width_ + 96);
    const std::size_t affordable = most_bytes / bytes_per_state;
    most_states = std::min(most_states, static_cast<double>(affordable));
    Layer layer(width_, 1);
    layer.sum_for(std::vector<std::uint64_t>(width_)).set_one();
    for (std::uint32_t index = 0; index < steps_.size(); ++index) {
      if (static_cast<double>(layer.size()) > most_states) return std::nullopt;
      layer = advance(layer, Variable(index));
    }
    return layer.size() == 0 ? Total() : problem_.total_with_factor(std::move(layer.sum(0)));
  }

 private:
  void add_steps(const linear::Rows& rows, std::uint32_t row) {
    std::vector<LinearTerm> terms(rows.terms(row).begin(), rows.terms(row).end());
    pacer_.throw_if_stopped(16 * terms.size());
    for (auto& [literal, weight] : terms) {
      literal = Literal(problem_.clauses[literal.variable().index()][0].variable(),
                        literal.is_positive());
    }
    std::ranges::sort(terms, std::ranges::greater(), &LinearTerm::literal);
    std::uint64_t later_weight = 0;
    for (const auto [literal, weight] : terms) {
      steps_[literal.variable()].push_back({row, literal.is_positive(), weight, later_weight});
      later_weight += weight;
    }
    steps_[terms.back().literal.variable()].back().first_room = rows.most(row);
  }

  void assign_columns(std::size_t row_count) {
    std::vector<std::uint32_t> column_of(row_count);
    std::vector<std::uint32_t> free_columns;
    for (std::vector<CapStep>& steps : steps_) {
      for (CapStep& step : steps) {
        if (step.first_room) {
          if (free_columns.empty()) free_columns.push_back(width_++);
          column_of[step.row] = free_columns.back();
          free_columns.pop_back();
        }
        step.column = column_of[step.row];
        if (step.later_weight == 0) free_columns.push_back(step.column);
      }
    }
  }

  // Returns whether all caps still hold.
  static bool take(std::span<const CapStep> steps, bool value, std::span<std::uint64_t> rooms) {
    for (const CapStep& step : steps) {
      const std::uint64_t room = step.first_room.value_or(rooms[step.column]);
      const std::uint64_t weight = step.weighs_if == value ? step.weight : 0;
      if (weight > room) return false;
      rooms[step.column] = std::min(room - weight, step.later_weight);
    }
    return true;
  }

  Layer advance(Layer& layer, Variable variable) {
    Layer next(width_, 2 * layer.size());
    std::vector<std::uint64_t> rooms;
    Number share;
    for (std::size_t index = 0; index < layer.size(); ++index) {
      pacer_.throw_if_stopped(32 + width_ + steps_[variable].size() +
                              layer.sum(index).limbs.size());
      for (const bool value : {false, true}) {
        rooms.assign(layer.state(index).begin(), layer.state(index).end());
        if (!take(steps_[variable], value, rooms)) continue;
        share = layer.sum(index);
        if (const auto& weights = problem_.variables[variable].weights)
          problem_.arithmetic.multiply(share, weights->of(Literal(variable, value)));
        problem_.arithmetic.add(next.sum_for(rooms), share);
      }
    }
    return next;
  }

  CountProblem problem_;
  PerVariable<std::vector<CapStep>> steps_;
  std::uint32_t width_ = 0;
  Pacer pacer_;
};

// How many totals the sums and the wide counts could have together; 1 if there are none.
double combinations_of_totals(const LinearForm& form) {
  constexpr std::uint64_t widest_easy_count = 12;
  double combinations = 1;
  for (const LinearCap& cap : form.caps) {
    if (cap.is_cardinality() &&
        std::min<std::uint64_t>(cap.most, cap.terms.size() - cap.most) <= widest_easy_count)
      continue;
    combinations = std::min(combinations * static_cast<double>(cap.most + 1), 1e18);
  }
  return combinations;
}

}  // namespace

std::optional<Total> total_by_sums(const KB& kb, const CountOptions& options,
                                   Arithmetic::Precision precision, const Limits& limits) {
  // Small encodings cost search nothing.
  constexpr std::size_t least_literals = 200;
  constexpr double states_per_total = 64;
  const std::size_t encoded = literals_of_bounds(kb);
  if (options.projection || encoded < least_literals || 4 * encoded < kb.literal_count() ||
      !inherited_helpers(kb).empty()) {
    return std::nullopt;
  }
  const LinearForm form = linear_form(kb, limits);
  const double combinations = combinations_of_totals(form);
  if (combinations == 1) return std::nullopt;
  const linear::Rows rows(form, limits);
  if (rows.has_empty_clause()) return Total();
  ClauseSet variables(form.variable_count);
  for (const Variable variable : rows.variables()) variables.add(std::array{Literal(variable)});
  TotalsSweep sweep(rows, problem_over(std::move(variables), kb, options, precision, limits),
                    limits);
  return sweep.run(states_per_total * combinations, options.cache_bytes / 2);
}

}  // namespace satkit::counting
