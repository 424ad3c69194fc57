#include "engines/simulation/simulator.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/work/pacer.hpp"

namespace satkit::simulation {
namespace {

Literal last_of(ClauseView clause, bool is_forwards) {
  return is_forwards ? std::ranges::max(clause) : std::ranges::min(clause);
}

// The variables in use that no unit fixes, and that clauses do not force both ways.
std::vector<Variable> free_inputs(const KB& kb, bool is_forwards, Pacer& pacer) {
  PerVariable<bool> is_used(kb.variable_count());
  PerLiteral<bool> is_forced(2 * kb.variable_count());
  for (const ClauseView clause : kb) {
    pacer.throw_if_stopped(clause.size());
    for (const Literal literal : clause) is_used[literal.variable()] = true;
    is_forced[last_of(clause, is_forwards)] = true;
    if (clause.size() == 1) is_forced[~clause[0]] = true;
  }
  std::vector<Variable> inputs;
  for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
    const Literal literal{Variable(index)};
    if (is_used[literal.variable()] && !(is_forced[literal] && is_forced[~literal])) {
      inputs.push_back(literal.variable());
    }
  }
  return inputs;
}

}  // namespace

std::optional<Simulator> Simulator::of(const KB& kb, const Limits& limits) {
  constexpr std::size_t most_inputs = 40;
  if (std::ranges::any_of(kb, &ClauseView::empty)) return std::nullopt;
  Pacer pacer(limits);
  for (const bool is_forwards : {true, false}) {
    std::vector<Variable> inputs = free_inputs(kb, is_forwards, pacer);
    if (inputs.size() <= most_inputs) return Simulator(kb, is_forwards, std::move(inputs));
  }
  return std::nullopt;
}

Simulator::Simulator(const KB& kb, bool is_forwards, std::vector<Variable> inputs)
    : kb_(&kb),
      is_forwards_(is_forwards),
      inputs_(std::move(inputs)),
      passes_left_(std::uint64_t{1}
                   << (std::max(inputs_.size(), inputs_at_once) - inputs_at_once)) {}

std::uint64_t Simulator::remaining_work() const {
  return std::min(passes_left_, UINT64_MAX / work_of_pass()) * work_of_pass();
}

Result Simulator::run(std::uint64_t work, const Limits& limits) {
  if (order_.size() < kb_->clause_count()) {
    std::vector<std::uint64_t> keys;
    for (const ClauseView clause : *kb_) {
      const std::uint32_t last = last_of(clause, is_forwards_).code();
      keys.push_back(std::uint64_t{is_forwards_ ? last : ~last} << 32 | keys.size());
    }
    std::ranges::sort(keys);
    order_.assign(keys.begin(), keys.end());
  }
  Pacer pacer(limits);
  for (std::uint64_t passes = 1 + work / work_of_pass(); passes > 0 && passes_left_ > 0; --passes) {
    pacer.throw_if_stopped(work_of_pass());
    --passes_left_;
    ++passes_done_;
    propagate();
    if (std::optional<Assignment> values = case_without_conflict()) {
      passes_left_ = 0;
      const auto holds = [&](ClauseView clause) { return values->value(clause) == Truth::is_true; };
      if (!std::ranges::all_of(*kb_, holds)) return {};
      return {Status::sat, std::move(values)};
    }
    if (passes_left_ == 0) return {Status::unsat};
  }
  return {};
}

void Simulator::propagate() {
  constexpr std::array<std::uint64_t, 6> columns{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                                 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                                 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  holds_.assign(2 * kb_->variable_count(), {});
  for (std::size_t word = 0; word < word_count; ++word) {
    const std::uint64_t number = passes_left_ * word_count + word;
    for (std::size_t place = 0; place < inputs_.size(); ++place) {
      const std::uint64_t bits =
          place < columns.size() ? columns[place] : 0 - (number >> (place - columns.size()) & 1);
      holds_[Literal(inputs_[place])][word] = bits;
      holds_[~Literal(inputs_[place])][word] = ~bits;
    }
  }
  for (const std::uint32_t index : order_) {
    const ClauseView clause = (*kb_)[index];
    const Literal last = last_of(clause, is_forwards_);
    Cases forced;
    forced.fill(UINT64_MAX);
    for (const Literal literal : clause) {
      if (literal == last) continue;
      for (std::size_t word = 0; word < word_count; ++word) forced[word] &= holds_[~literal][word];
    }
    for (std::size_t word = 0; word < word_count; ++word) holds_[last][word] |= forced[word];
  }
}

std::optional<Assignment> Simulator::case_without_conflict() const {
  const auto count = static_cast<std::uint32_t>(kb_->variable_count());
  Cases conflicts{};
  for (std::uint32_t index = 0; index < count; ++index) {
    const Literal literal{Variable(index)};
    for (std::size_t word = 0; word < word_count; ++word) {
      conflicts[word] |= holds_[literal][word] & holds_[~literal][word];
    }
  }
  for (std::size_t word = 0; word < word_count; ++word) {
    if (conflicts[word] == UINT64_MAX) continue;
    const int bit = std::countr_one(conflicts[word]);
    Assignment values(count);
    for (std::uint32_t index = 0; index < count; ++index) {
      values.set(Variable(index), (holds_[Literal(Variable(index))][word] >> bit & 1) != 0);
    }
    return values;
  }
  return std::nullopt;
}

}  // namespace satkit::simulation
