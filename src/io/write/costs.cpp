#include "io/write/costs.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <ranges>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/memory/indexed.hpp"
#include "core/text/quoting.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

std::string remark_on(const KB& kb, Cost constant) {
  if (kb.objectives().empty()) return "";
  if (kb.objectives().size() != 1) {
    return "the cost joins several objectives, each weighing more than all later ones together";
  }
  const Objective& objective = kb.objectives().front();
  const bool is_negated = objective.kind() == Objective::Kind::maximize;
  if (constant == 0 && !is_negated && objective.decimals() == 0) return "";
  return fmt::format("the objective's value is {} {} {} * cost",
                     objective.to_string(signed_for(objective, constant)), is_negated ? '-' : '+',
                     objective.to_string(1));
}

std::string dimacs_line(std::string start, ClauseView clause) {
  for (const Literal literal : clause) {
    start.append(" ").append(fmt::format_int(literal.to_dimacs()).c_str());
  }
  return start + " 0\n";
}

// OPB's lines, over variables that are numbered as they are needed. It has no negated literals in
// its strictest form, so those are turned into negative coefficients.
class OpbText {
 public:
  explicit OpbText(const Symbols& symbols) : numbers_(symbols.size()) {
    for (std::uint32_t index = 0; index < symbols.size(); ++index) {
      const Variable variable(index);
      if (symbols.is_helper(variable)) continue;
      const std::string own = fmt::format("x{}", numbers_[variable] = ++variable_count_);
      const std::string name = symbols.name(variable);
      if (name != own && name != own.substr(1))
        names_ += fmt::format("* {} is {}\n", own, spelling_of(variable, symbols));
    }
  }

  std::uint32_t add_variable() { return ++variable_count_; }
  void add_term(Cost weight, std::uint32_t number) {
    line_ += fmt::format("{:+} x{} ", weight, number);
  }
  void add_term(Cost weight, Literal literal) {
    std::uint32_t& number = numbers_[literal.variable()];
    if (number == 0) number = add_variable();
    add_term(literal.is_negative() ? -weight : weight, number);
    if (literal.is_negative()) constant_ += weight;
  }
  void add_terms(ClauseView clause) {
    for (const Literal literal : clause) add_term(1, literal);
  }

  void end_constraint(std::string_view relation, Cost bound) {
    if (line_.empty()) add_term(0, variable_count_ == 0 ? add_variable() : 1);
    body_ += fmt::format("{}{} {} ;\n", std::exchange(line_, ""), relation,
                         bound - std::exchange(constant_, 0));
    ++constraint_count_;
  }
  // A constant is the weight of a variable that must be true.
  void end_objective(Cost constant) {
    constant += std::exchange(constant_, 0);
    std::vector<std::uint32_t> ones;
    while (constant != 0 || line_.empty()) {
      const Cost part = std::clamp<Cost>(constant, -INT64_MAX, INT64_MAX);
      add_term(part, ones.emplace_back(add_variable()));
      constant -= part;
    }
    body_.insert(0, fmt::format("min: {};\n", std::exchange(line_, "")));
    for (const std::uint32_t one : ones) {
      add_term(1, one);
      end_constraint(">=", 1);
    }
  }

  void write(std::string_view remark, const TextSink& sink) const {
    sink(fmt::format("* #variable= {} #constraint= {}\n", variable_count_, constraint_count_));
    if (!remark.empty()) sink(fmt::format("* {}\n", remark));
    sink(names_);
    sink(body_);
  }

 private:
  PerVariable<std::uint32_t> numbers_;
  std::uint32_t variable_count_ = 0;
  std::size_t constraint_count_ = 0;
  std::string names_;
  std::string body_;
  std::string line_;
  Cost constant_ = 0;  // Of the line.
};

// Whether the formula is one linear constraint, and so is added.
bool add_linear(const Formula& formula, OpbText& text) {
  const Formula::Node root = formula.root();
  const Connective connective = formula.connective(root);
  const std::span<const Formula::Node> operands = formula.operands(root);
  if (connective != Connective::sum && !is_cardinality(connective)) return false;
  using enum SumComparison;
  const WeightedSum sum = connective == Connective::sum
                              ? formula.sum(root)
                              : WeightedSum{std::vector<std::int64_t>(operands.size(), 1),
                                            connective == Connective::exactly   ? equal
                                            : connective == Connective::at_most ? at_most
                                                                                : at_least,
                                            formula.bound(root)};
  std::vector<Literal> literals;
  for (const Formula::Node operand : operands) {
    if (const std::optional<Literal> literal = formula.as_literal(operand))
      literals.push_back(*literal);
  }
  if (literals.size() != operands.size() || sum.comparison == unequal) return false;
  // Turning negated literals round must leave numbers that can be read back.
  Cost size = std::max<Cost>(sum.bound, -Cost{sum.bound});
  for (const Cost weight : sum.weights) size += std::max(weight, -weight);
  if (size >= INT64_MAX) return false;
  const Cost sign = sum.comparison == at_most || sum.comparison == less ? -1 : 1;
  for (std::size_t index = 0; index < literals.size(); ++index) {
    text.add_term(sign * sum.weights[index], literals[index]);
  }
  const bool is_strict = sum.comparison == less || sum.comparison == greater;
  text.end_constraint(sum.comparison == equal ? "=" : ">=", sign * sum.bound + (is_strict ? 1 : 0));
  return true;
}

}  // namespace

WeightedProblem to_weighted_problem(const KB& kb) {
  WeightedProblem problem{.hard = kb};
  problem.hard.take_objectives();
  Cost total = 0;
  for (const Objective& objective : kb.objectives() | std::views::reverse) {
    const SoftClauses soft = to_soft_clauses(objective, problem.hard);
    const Cost factor = total + 1;
    for (std::size_t index = 0; index < soft.weights.size(); ++index) {
      const std::uint64_t weight = soft.weights[index];
      if (weight > INT64_MAX / factor || total + weight * factor > max_total_weight) {
        throw Error("the objectives cannot be joined, as the weights would overflow 2^63 - 1");
      }
      total += weight * factor;
      problem.soft.clauses.add_clause(soft.clauses[index]);
      problem.soft.weights.push_back(static_cast<std::uint64_t>(weight * factor));
    }
    if (kb.objectives().size() == 1) problem.soft.constant = soft.constant;
  }
  return problem;
}

void write_wcnf(const WeightedProblem& problem, const KB& kb, const TextSink& sink) {
  const SoftClauses& soft = problem.soft;
  const Cost total = std::accumulate(soft.weights.begin(), soft.weights.end(), soft.constant);
  const bool states_constant =
      soft.constant > 0 && soft.constant <= INT64_MAX && total <= max_total_weight;
  const std::string remark = remark_on(kb, states_constant ? 0 : soft.constant);
  if (!remark.empty()) sink(fmt::format("c {}\n", remark));
  for (const ClauseView clause : problem.hard) sink(dimacs_line("h", clause));
  // This form has no header, so a tautology marks it and keeps the last variables.
  const auto last = static_cast<int>(std::max<std::size_t>(problem.hard.variable_count(), 1));
  const auto has_last = [last](ClauseView clause) {
    return std::ranges::count(clause, Literal::from_dimacs(last).variable(), &Literal::variable) !=
           0;
  };
  if (std::ranges::none_of(problem.hard, has_last)) sink(fmt::format("h {0} -{0} 0\n", last));
  if (states_constant) sink(fmt::format("{} 0\n", soft.constant));
  for (std::size_t index = 0; index < soft.weights.size(); ++index) {
    sink(dimacs_line(std::to_string(soft.weights[index]), soft.clauses[index]));
  }
}

void write_opb(const WeightedProblem& problem, const KB& kb, const TextSink& sink) {
  const KB& hard = problem.hard;
  OpbText text(hard.symbols());
  for (std::size_t index = 0; index < hard.sentence_count(); ++index) {
    const Sentence sentence = hard.sentence(index);
    if (sentence.formula != nullptr && add_linear(*sentence.formula, text)) continue;
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      text.add_terms(Clause(hard[clause]).normalized());
      text.end_constraint(">=", 1);
    }
  }
  const SoftClauses& soft = problem.soft;
  std::vector<std::uint32_t> relaxers;
  for (const ClauseView clause : soft.clauses) {
    if (clause.size() == 1) continue;
    text.add_terms(clause);
    text.add_term(1, relaxers.emplace_back(text.add_variable()));
    text.end_constraint(">=", 1);
  }
  for (std::size_t index = 0, next = 0; index < soft.weights.size(); ++index) {
    const ClauseView clause = soft.clauses[index];
    clause.size() == 1 ? text.add_term(soft.weights[index], ~clause[0])
                       : text.add_term(soft.weights[index], relaxers[next++]);
  }
  if (!kb.objectives().empty()) text.end_objective(soft.constant);
  text.write(remark_on(kb, 0), sink);
}

}  // namespace satkit
