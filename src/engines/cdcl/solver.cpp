#include "satkit/solver.hpp"

#include <array>

#include "engines/cdcl/engine.hpp"

namespace satkit {

std::span<const Technique> all_techniques() {
  static constexpr auto techniques = std::to_array<Technique>({
      {"minimize", "drop implied literals from learnt clauses", &Techniques::minimize},
      {"shrink", "replace a level of a learnt clause by one literal", &Techniques::shrink},
      {"chronological", "step back one level instead of jumping far", &Techniques::chronological},
      {"restart", "take back decisions now and then", &Techniques::restart},
      {"reduce", "forget learnt clauses that promise little", &Techniques::reduce},
      {"focused", "search by move-to-front, with rapid restarts", &Techniques::focused},
      {"stable", "search by scores, with rare restarts", &Techniques::stable},
      {"target", "aim at the longest assignment without a conflict", &Techniques::target},
      {"rephase", "reset the saved values now and then", &Techniques::rephase},
      {"walk", "improve the saved values by local search", &Techniques::walk},
      {"lucky", "try a few simple assignments first", &Techniques::lucky},
      {"eliminate", "resolve variables away", &Techniques::eliminate},
      {"gates", "use definitions to eliminate more variables", &Techniques::gates},
      {"subsume", "drop and shorten clauses that hold others", &Techniques::subsume},
      {"vivify", "shorten clauses by propagation", &Techniques::vivify},
      {"probe", "find failed literals", &Techniques::probe},
      {"substitute", "replace equivalent literals by one", &Techniques::substitute},
      {"congruence", "merge gates that have the same inputs", &Techniques::congruence},
      {"sweep", "prove equivalences in small neighbourhoods", &Techniques::sweep},
      {"factor", "add variables that save clauses", &Techniques::factor},
  });
  return techniques;
}

class Solver::Implementation : public cdcl::Engine {
 public:
  using Engine::Engine;
};

Solver::Solver(const SolverOptions& options)
    : implementation_(std::make_unique<Implementation>(options)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::declare_variables(std::size_t count) { implementation_->declare_variables(count); }
std::size_t Solver::variable_count() const { return implementation_->variable_count(); }

void Solver::add_clause(ClauseView clause) { implementation_->add_clause(clause); }
void Solver::add_clauses(const KB& kb, const Limits& limits) {
  implementation_->add_clauses(kb, limits);
}

void Solver::keep(Variable variable) { implementation_->keep(variable); }
void Solver::prefer(Literal literal) { implementation_->prefer(literal); }

Status Solver::solve(std::span<const Literal> assumptions, const Limits& limits,
                     std::uint64_t max_conflicts) {
  return implementation_->solve(assumptions, limits, cdcl::Engine::unlimited, max_conflicts);
}

std::optional<std::vector<Literal>> Solver::propagate(std::span<const Literal> assumptions) {
  return implementation_->propagate(assumptions);
}

Assignment Solver::model() const { return implementation_->model(); }
bool Solver::is_true(Literal literal) const { return implementation_->is_true(literal); }
std::span<const Literal> Solver::failed_assumptions() const {
  return implementation_->failed_assumptions();
}
Truth Solver::fixed_value(Literal literal) const { return implementation_->fixed_value(literal); }

SolverStatistics Solver::statistics() const { return implementation_->statistics(); }

}  // namespace satkit
