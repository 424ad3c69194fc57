#include "satkit/ipasir.h"

#include <algorithm>
#include <exception>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "satkit/error.hpp"

namespace satkit::cdcl {
namespace {

bool is_literal(std::int32_t number) {
  constexpr auto most = static_cast<std::int32_t>(max_variables);
  return number != 0 && number >= -most && number <= most;
}

Literal checked_literal(std::int32_t number) {
  if (!is_literal(number)) throw Error("not a literal");
  return Literal::from_dimacs(number);
}

struct LearnCallback final : Exchange {
  std::size_t longest_clause() const override { return longest; }

  void offer(ClauseView clause, std::uint32_t /*lbd*/) override {
    numbers.clear();
    for (const Literal literal : clause) numbers.push_back(literal.to_dimacs());
    numbers.push_back(0);
    learn(data, numbers.data());
  }

  void* data = nullptr;
  void (*learn)(void*, std::int32_t*) = nullptr;
  std::size_t longest = 0;
  std::vector<std::int32_t> numbers;
};

struct IpasirSolver {
  Engine engine;
  LearnCallback callback;
  std::vector<Literal> clause;
  std::vector<Literal> assumptions;
  std::vector<Literal> failed;  // Sorted.
  Status status = Status::unknown;
  bool is_broken = false;
};

// No exception may reach C, and no answer may rest on a formula that lacks a part.
template <typename Action>
void unless_broken(void* handle, Action action) {
  IpasirSolver& solver = *static_cast<IpasirSolver*>(handle);
  try {
    if (!solver.is_broken) action(solver);
  } catch (const std::exception&) {
    solver.is_broken = true;
  }
}

}  // namespace
}  // namespace satkit::cdcl

using satkit::Literal;
using satkit::Status;
using satkit::cdcl::checked_literal;
using satkit::cdcl::IpasirSolver;
using satkit::cdcl::is_literal;
using satkit::cdcl::unless_broken;

const char* ipasir_signature() { return "satkit " SATKIT_VERSION; }

void* ipasir_init() {
  try {
    return new IpasirSolver;
  } catch (const std::exception&) {
    return nullptr;
  }
}

void ipasir_release(void* solver) { delete static_cast<IpasirSolver*>(solver); }

void ipasir_add(void* solver, int32_t lit_or_zero) {
  unless_broken(solver, [&](IpasirSolver& self) {
    if (lit_or_zero != 0) {
      self.clause.push_back(checked_literal(lit_or_zero));
      return;
    }
    self.engine.add_clause(self.clause);
    self.clause.clear();
  });
}

void ipasir_assume(void* solver, int32_t lit) {
  unless_broken(solver,
                [&](IpasirSolver& self) { self.assumptions.push_back(checked_literal(lit)); });
}

int ipasir_solve(void* solver) {
  int answer = 0;
  unless_broken(solver, [&](IpasirSolver& self) {
    self.status = self.clause.empty() ? self.engine.solve(self.assumptions) : Status::unknown;
    self.assumptions.clear();
    self.failed.clear();
    if (self.status == Status::sat) answer = 10;
    if (self.status != Status::unsat) return;
    const std::span<const Literal> failed = self.engine.failed_assumptions();
    self.failed.assign(failed.begin(), failed.end());
    std::ranges::sort(self.failed);
    answer = 20;
  });
  return answer;
}

int32_t ipasir_val(void* solver, int32_t lit) {
  int32_t value = 0;
  unless_broken(solver, [&](IpasirSolver& self) {
    if (self.status != Status::sat || !is_literal(lit)) return;
    value = self.engine.is_true(Literal::from_dimacs(lit)) ? lit : -lit;
  });
  return value;
}

int ipasir_failed(void* solver, int32_t lit) {
  bool has_failed = false;
  unless_broken(solver, [&](IpasirSolver& self) {
    has_failed =
        is_literal(lit) && std::ranges::binary_search(self.failed, Literal::from_dimacs(lit));
  });
  return has_failed ? 1 : 0;
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data)) {
  unless_broken(solver, [&](IpasirSolver& self) {
    self.engine.stop_when([=] { return terminate != nullptr && terminate(data) != 0; });
  });
}

void ipasir_set_learn(void* solver, void* data, int max_length,
                      void (*learn)(void* data, int32_t* clause)) {
  unless_broken(solver, [&](IpasirSolver& self) {
    self.callback.data = data;
    self.callback.learn = learn;
    self.callback.longest = static_cast<std::size_t>(std::max(max_length, 0));
    self.engine.connect(learn != nullptr ? &self.callback : nullptr);
  });
}
