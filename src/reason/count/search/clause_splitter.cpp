#include "reason/count/search/clause_splitter.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace satkit::counting {
namespace {

constexpr std::uint32_t no_part = UINT32_MAX;

// How much a longer clause needs each of its open literals: twice as much for each that is lost. A
// binary clause counts least, as the many of an "at most one" would drown the choices that are
// left.
std::uint32_t demand_of(std::size_t open_count) {
  constexpr std::array<std::uint32_t, 8> by_count{0, 0, 17, 9, 5, 3, 2, 1};
  return by_count[std::min(open_count, by_count.size() - 1)];
}

// Moves the entries that `keep` returns true for to the front, and ends the segment after them. No
// processor could guess which they are, so this does not branch.
template <typename Entry, typename Keep>
void narrow(Segment& segment, std::vector<Entry>& row, Keep keep) {
  Entry* const first = row.data() + segment.begin;
  Entry* kept = first;
  for (Entry& place : segment.of(row)) {
    Entry entry = place;
    const bool stays = keep(entry);
    place = *kept;
    *kept = entry;
    kept += static_cast<int>(stays);
  }
  segment.end = segment.begin + static_cast<std::uint32_t>(kept - first);
}

template <typename Entry>
Segment all_of(const std::vector<Entry>& row) {
  return {0, static_cast<std::uint32_t>(row.size())};
}

}  // namespace

ClauseSplitter::ClauseSplitter(CountProblem& problem, const LearningPropagator& propagator,
                               PerVariable<double> priorities, bool drops_blocked,
                               const Limits& limits)
    : problem_(problem),
      propagator_(propagator),
      values_(propagator.trail().values().data()),
      priorities_(std::move(priorities)),
      variable_count_(static_cast<std::uint32_t>(problem.variables.size())),
      parents_(variable_count_),
      part_of_(variable_count_),
      demands_(2 * std::size_t{variable_count_}),
      key_(variable_count_ + problem.clauses.size()) {
  Pacer pacer(limits);
  for (std::uint32_t index = 0; index < variable_count_; ++index) variables_.emplace_back(index);
  for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
    const ClauseView clause = problem.clauses[index];
    pacer.throw_if_stopped(clause.size());
    if (clause.size() == 2) binaries_.push_back({clause[0], clause[1]});
    if (clause.size() <= 2) continue;
    longer_.push_back({variable_count_ + all_of(longer_).end, 0});
    longer_clauses_.add(clause);
    open_literals_.resize(std::max(open_literals_.size(), clause.size()));
  }
  stamps_.resize(variable_count_ + longer_.size() + 1);
  const auto is_counted = [](const VariableFacts& facts) {
    return facts.kind == VariableKind::counted;
  };
  if (drops_blocked && !std::ranges::all_of(problem.variables, is_counted))
    index_occurrences(limits);
}

Component ClauseSplitter::whole() const {
  return {all_of(variables_), all_of(binaries_), all_of(longer_)};
}

const Key* ClauseSplitter::key_of(const Component& component) {
  key_.clear();
  for (const Variable variable : component.variables.of(variables_)) key_.add(variable.index());
  for (const Longer clause : component.longer.of(longer_)) key_.add(clause.item);
  work_ += (component.variables.size() + component.longer.size()) / 2;
  return &key_;
}

void ClauseSplitter::split(const Component& whole, std::vector<Component>& components,
                           Product& product) {
  if (++stamp_ == 0) {
    std::ranges::fill(stamps_, 0);
    stamp_ = 1;
  }
  Component rest = whole;
  open_variables(rest.variables, product);
  work_ += whole.variables.size();
  if (rest.variables.size() == 0) return;
  work_ += whole.binaries.size() + 3 * whole.longer.size();
  open_longer_clauses(rest.longer);
  if (!witnesses_.empty()) drop_blocked_variables(rest);
  join_by_clauses(rest);
  measure_parts(rest, product);

  if (parts_.size() == 1) {
    rest.has_counted = parts_[0].has_counted;
    parts_[0] = rest;
  } else if (parts_.size() > 1) {
    distribute(&Component::variables, rest, variables_, variable_scratch_,
               [](Variable variable) { return variable.index(); });
    distribute(&Component::binaries, rest, binaries_, binary_scratch_,
               [](Binary clause) { return clause.first.variable().index(); });
    distribute(&Component::longer, rest, longer_, longer_scratch_,
               [](Longer clause) { return clause.anchor; });
  }
  const auto first_new = static_cast<std::ptrdiff_t>(components.size());
  for (const Component& part : parts_) {
    if (part.binaries.size() + part.longer.size() == 1) {
      count_lone_clause(part, product);
    } else {
      components.push_back(part);
    }
  }
  std::ranges::sort(components.begin() + first_new, components.end(), std::greater(),
                    [](const Component& component) {
                      return std::pair(component.variables.size(), component.variables.begin);
                    });
}

// Never a hidden variable, or a model of the others would be counted once for each extension.
Literal ClauseSplitter::choose(const Component& component) {
  Variable best;
  double best_score = -1;
  for (const Variable variable : variables_of(component)) {
    if (problem_.kind(variable) == VariableKind::hidden) continue;
    const double positive = demands_[Literal(variable, true)];
    const double negative = demands_[Literal(variable, false)];
    const double score = priorities_[variable] + (positive + negative) / 6 +
                         positive * negative / 40 + propagator_.activity(variable);
    if (score < best_score || (score == best_score && variable > best)) continue;
    best = variable;
    best_score = score;
  }
  return Literal(best, demands_[Literal(best, true)] >= demands_[Literal(best, false)]);
}

void ClauseSplitter::open_variables(Segment& variables, Product& product) {
  const Segment all = variables;
  narrow(variables, variables_, [this](Variable variable) {
    return values_[Literal(variable).code()] == Truth::unassigned;
  });
  for (const Variable variable : variables.of(variables_)) {
    stamps_[variable.index()] = stamp_;
    parents_[variable.index()] = variable.index();
    part_of_[variable.index()] = no_part;
    demands_[Literal(variable, true)] = demands_[Literal(variable, false)] = 0;
  }
  for (const Variable variable : Segment{variables.end, all.end}.of(variables_)) {
    problem_.weigh_fixed(Literal(variable, values_[Literal(variable).code()] == Truth::is_true),
                         product);
  }
}

void ClauseSplitter::open_longer_clauses(Segment& longer) {
  narrow(longer, longer_, [this](Longer clause) {
    for (const Literal literal : clause_of(clause.item)) {
      if (values_[literal.code()] == Truth::is_true) return false;
    }
    stamps_[clause.item] = stamp_;
    return true;
  });
}

std::uint32_t ClauseSplitter::root_of(std::uint32_t index) {
  while (parents_[index] != index) index = parents_[index] = parents_[parents_[index]];
  return index;
}

void ClauseSplitter::join_by_clauses(Component& rest) {
  const auto join = [this](std::uint32_t root, Literal literal) {
    const std::uint32_t index = literal.variable().index();
    if (parents_[index] == root) return root;
    const std::uint32_t other = root_of(index);
    const std::uint32_t least = std::min(root, other);
    return parents_[index] = parents_[root] = parents_[other] = least;
  };
  narrow(rest.binaries, binaries_, [this](Binary clause) {
    return ((stamps_[clause.first.variable().index()] ^ stamp_) |
            (stamps_[clause.second.variable().index()] ^ stamp_)) == 0;
  });
  for (const auto [first, second] : rest.binaries.of(binaries_)) {
    ++demands_[first];
    ++demands_[second];
    if (parents_[first.variable().index()] != parents_[second.variable().index()]) {
      join(root_of(first.variable().index()), second);
    }
  }
  narrow(rest.longer, longer_, [&](Longer& clause) {
    if (!is_open(clause.item)) return false;
    Literal* last = open_literals_.data();
    for (const Literal literal : clause_of(clause.item)) {
      *last = literal;
      last += static_cast<int>(values_[literal.code()] == Truth::unassigned);
    }
    const ClauseView open(open_literals_.data(), last);
    const std::uint32_t demand = demand_of(open.size());
    clause.anchor = root_of(open[0].variable().index());
    for (const Literal literal : open) {
      demands_[literal] += demand;
      clause.anchor = join(clause.anchor, literal);
    }
    return true;
  });
}

void ClauseSplitter::measure_parts(Component& rest, Product& product) {
  parts_.clear();
  narrow(rest.variables, variables_, [&](Variable variable) {
    const VariableFacts& facts = problem_.variables[variable];
    if (demands_[Literal(variable, true)] + demands_[Literal(variable, false)] == 0) {
      problem_.weigh_free(facts, product);
      return false;
    }
    std::uint32_t& index = part_of_[root_of(variable.index())];
    if (index == no_part) {
      index = static_cast<std::uint32_t>(parts_.size());
      parts_.emplace_back();
    }
    part_of_[variable.index()] = index;
    parts_[index].has_counted |= facts.kind == VariableKind::counted;
    return true;
  });
}

// Sorts a segment of `rest` by part, and gives each part its share.
template <typename Entry, typename First>
void ClauseSplitter::distribute(Segment Component::* member, const Component& rest,
                                std::vector<Entry>& row, std::vector<Entry>& scratch,
                                First variable_of) {
  const std::span<Entry> entries = (rest.*member).of(row);
  scratch.assign(entries.begin(), entries.end());
  for (const Entry entry : scratch) ++(parts_[part_of_[variable_of(entry)]].*member).end;
  std::uint32_t next = (rest.*member).begin;
  for (Component& part : parts_) {
    const std::uint32_t size = std::exchange(part.*member, {next, next}).end;
    next += size;
  }
  for (const Entry entry : scratch) {
    row[(parts_[part_of_[variable_of(entry)]].*member).end++] = entry;
  }
}

void ClauseSplitter::count_lone_clause(const Component& part, Product& product) {
  const std::span<const Variable> variables = variables_of(part);
  bool has_uncounted = false;
  bool has_weights = false;
  for (const Variable variable : variables) {
    has_uncounted |= problem_.kind(variable) != VariableKind::counted;
    has_weights |= problem_.variables[variable].weights != nullptr;
  }
  if (has_uncounted) {
    for (const Variable variable : variables)
      problem_.weigh_free(problem_.variables[variable], product);
    return;
  }
  if (std::optional<Trace>& trace = problem_.trace) {
    const std::size_t first = trace->waiting_count();
    for (const Variable variable : variables) {
      problem_.note(Trace::Factor::Kind::free, problem_.variables[variable],
                    demands_[Literal(variable)] != 0);
    }
    return trace->require_any(first);
  }
  static const Weights plain{{{1}}, {{1}}, {{2}}};
  static const Number minus_one{.limbs = {1}, .is_negative = true};
  Arithmetic& arithmetic = problem_.arithmetic;
  if (!has_weights) {
    satisfying_.set_one();
    arithmetic.double_times(satisfying_, variables.size());
    arithmetic.add(satisfying_, minus_one);
    return product.multiply(satisfying_, arithmetic);
  }
  // All assignments less the false one could cancel every digit, so the others are summed.
  satisfying_.set_zero();
  Number falsifying{{1}};
  for (const Variable variable : variables) {
    const auto& given = problem_.variables[variable].weights;
    const Weights& weights = given ? *given : plain;
    const Literal literal(variable, demands_[Literal(variable)] != 0);
    Number first_true = falsifying;
    arithmetic.multiply(first_true, weights.of(literal));
    arithmetic.multiply(satisfying_, weights.sum);
    arithmetic.add(satisfying_, first_true);
    arithmetic.multiply(falsifying, weights.of(~literal));
  }
  product.multiply(satisfying_, arithmetic);
}

}  // namespace satkit::counting
