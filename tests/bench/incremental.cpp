// Times many short incremental calls. It uses IPASIR alone, so linking it with another solver's
// library gives the same calls, and the same count of models, to compare with.

#include <cstddef>
#include <cstdio>
#include <string_view>

#include "core/numbers/random.hpp"
#include "satkit/ipasir.h"
#include "support/stopwatch.hpp"

namespace {

struct Load {
  const char* name;
  int variables;
  int clauses;
  int assumptions;      // In each call.
  int guarded_clauses;  // Added for one call, under an activation literal.
  int calls;
  bool has_selectors = false;  // Each clause has its own, and each call assumes most of them.
};

constexpr Load loads[] = {
    {"assumptions-refuted", 100, 400, 6, 0, 100'000}, {"assumptions-easy", 100, 300, 5, 0, 100'000},
    {"assumptions-mixed", 200, 600, 20, 0, 10'000},   {"assumptions-hard", 300, 1050, 40, 0, 8'000},
    {"assumptions-loose", 1000, 2500, 10, 0, 6'000},  {"activation-mixed", 100, 380, 3, 5, 100'000},
    {"activation-loose", 300, 900, 5, 3, 5'000},      {"activation-long", 100, 300, 0, 1, 20'000},
    {"selectors", 100, 470, 0, 0, 400, true},
};

// Returns how many calls found a model.
int run(const Load& load) {
  satkit::Random random(1);
  void* const solver = ipasir_init();
  const auto draw_literal = [&] {
    const int variable =
        1 + static_cast<int>(random.below(static_cast<std::size_t>(load.variables)));
    return random.coin() ? variable : -variable;
  };
  const auto add_clause = [&] {
    for (int place = 0; place < 3; ++place) ipasir_add(solver, draw_literal());
    ipasir_add(solver, 0);
  };
  for (int clause = 0; clause < load.clauses; ++clause) {
    if (load.has_selectors) ipasir_add(solver, -(load.variables + 1 + clause));
    add_clause();
  }

  int models = 0;
  for (int call = 0; call < load.calls; ++call) {
    const int activation = load.variables + 1 + call;
    for (int clause = 0; clause < load.guarded_clauses; ++clause) {
      ipasir_add(solver, -activation);
      add_clause();
    }
    if (load.guarded_clauses > 0) ipasir_assume(solver, activation);
    for (int count = 0; count < load.assumptions; ++count) ipasir_assume(solver, draw_literal());
    for (int clause = 0; load.has_selectors && clause < load.clauses; ++clause) {
      if (random.chance(0.9)) ipasir_assume(solver, load.variables + 1 + clause);
    }
    if (ipasir_solve(solver) == 10 && ipasir_val(solver, 1) != 0) ++models;
    if (load.guarded_clauses == 0) continue;
    ipasir_add(solver, -activation);
    ipasir_add(solver, 0);
  }
  ipasir_release(solver);
  return models;
}

}  // namespace

// An argument keeps only the loads whose names hold it.
int main(int argc, char** argv) {
  std::printf("%s\n", ipasir_signature());
  for (const Load& load : loads) {
    if (argc > 1 && std::string_view(load.name).find(argv[1]) == std::string_view::npos) continue;
    int models = 0;
    const double seconds = satkit::test::seconds_of([&] { models = run(load); });
    std::printf("%-22s %7d calls %7d models %7.3f s\n", load.name, load.calls, models, seconds);
    std::fflush(stdout);
  }
}
