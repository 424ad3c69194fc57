#include "support/optimum_tester.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/statements.hpp"
#include "logic/soft_clauses.hpp"
#include "reason/optimize/capped_search.hpp"
#include "reason/optimize/model_search.hpp"
#include "reason/optimize/walk/weighting_search.hpp"
#include "satkit/count.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/optimize.hpp"
#include "satkit/solve.hpp"
#include "satkit/write.hpp"
#include "support/problems/sums.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

Clause random_literals(Random& random, std::size_t variables, std::size_t size, double positive) {
  Clause clause;
  while (clause.size() < size)
    clause.add(Literal(Variable(random.below(variables)), random.chance(positive)));
  return clause;
}

void add_choice(Random& random, std::size_t variables, KB& kb) {
  Formula formula;
  std::vector<Formula::Node> operands;
  for (const Literal literal :
       random_literals(random, variables, 2 + random.below(5), 1).normalized()) {
    operands.push_back(formula.add_literal(literal));
  }
  constexpr std::array kinds{Connective::at_most, Connective::exactly, Connective::at_least};
  formula.add_cardinality(kinds[random.below(3)], random.chance(0.7) ? 1 : 2, operands);
  tell(kb, std::move(formula));
}

Objective random_objective(Random& random, std::size_t variables, Objective::Kind kind) {
  Objective objective(kind);
  const std::size_t size = random.below(3 * variables);
  const std::uint32_t scale = random.below(6);
  const bool has_signs = random.chance(0.3);
  const double positive = random.below(3) / 2.0;
  const double units = random.below(3) / 2.0;
  const std::uint64_t most =
      std::min<std::uint64_t>(INT64_MAX, max_total_weight / std::max<std::size_t>(size, 1));
  for (std::size_t index = 0; index < size; ++index) {
    const std::array<std::uint64_t, 6> sizes{1,
                                             random.below(5),
                                             1 + random.below(1000),
                                             most >> random.below(63),
                                             most - random.below(4),
                                             random.below(500)};
    const Objective::Weight weight{
        static_cast<std::int64_t>(sizes[scale]) * (has_signs && random.coin() ? -1 : 1),
        scale == 5 ? random.below(3) : 0};
    if (random.chance(0.05)) {
      objective.add(weight, random_formula(random, variables, 3));
    } else {
      objective.add(weight, random_literals(random, variables,
                                            random.chance(units) ? 1 : random.below(4), positive));
    }
  }
  if (random.chance(0.2)) objective.add_constant({std::int64_t{random.below(100)} - 50});
  return objective;
}

// Signed so that less is better.
std::vector<Cost> rank_of(const KB& kb, std::vector<Cost> values) {
  for (std::size_t rank = 0; rank < values.size(); ++rank)
    values[rank] = signed_for(kb.objectives()[rank], values[rank]);
  return values;
}

std::vector<Cost> values_in(const KB& kb, const Assignment& model) {
  std::vector<Cost> values;
  for (const Objective& objective : kb.objectives()) values.push_back(objective.value(model));
  return values;
}

class OptimumTester {
 public:
  explicit OptimumTester(std::uint64_t seed)
      : seed_(seed), random_(seed), kb_(random_kb_with_objectives(random_)) {
    const std::size_t variables = kb_.symbols().numbered_count();
    for (std::uint64_t bits = 0; bits < std::uint64_t{1} << variables; ++bits) {
      const Assignment model = world(variables, bits);
      if (kb_.value(model) != Truth::is_true) continue;
      const std::vector<Cost> values = values_in(kb_, model);
      if (best_count_ == 0 || rank_of(kb_, values) < rank_of(kb_, best_)) {
        best_ = values;
        best_count_ = 0;
      }
      if (values == best_) ++best_count_;
    }
  }

  const KB& kb() const { return kb_; }

  void run() {
    const auto on_progress = [this](const Optimum& optimum) { require_sound(optimum, "progress"); };
    require_exact(
        optimize(kb_,
                 {.seed = seed_, .threads = seed_ % 64 == 0 ? 3U : 1U, .on_progress = on_progress}),
        "optimize");
    try_searches();
    if (seed_ % 4 == 0)
      require_sound(max_walksat(kb_, {.max_flips = 30, .max_tries = 2, .seed = seed_}),
                    "MaxWalkSAT");
    if (seed_ % 4 == 1 && best_count_ != 0) try_restrictions();
    if (seed_ % 4 == 2 && best_count_ != 0 && has_modest_weights()) try_formats();
  }

 private:
  static void require(bool condition, std::string_view who, std::string_view fault) {
    if (!condition) throw Error(fmt::format("{}: {}", who, fault));
  }

  void require_sound(const Optimum& optimum, std::string_view who) const {
    require(optimum.status != (best_count_ == 0 ? Status::sat : Status::unsat), who,
            "wrong status");
    if (best_count_ == 0) return;
    const std::vector<Cost> bounds = rank_of(kb_, optimum.bounds);
    require(std::ranges::equal(bounds, rank_of(kb_, best_), std::less_equal()), who, "wrong bound");
    if (!optimum.model) return;
    require(kb_.value(*optimum.model) == Truth::is_true, who, "no model");
    require(optimum.values == values_in(kb_, *optimum.model), who, "wrong values");
    require(!optimum.optimal || optimum.values == best_, who, "wrong optimum");
  }

  void require_exact(const Optimum& optimum, std::string_view who) const {
    require_sound(optimum, who);
    require(best_count_ == 0 ? optimum.status == Status::unsat : optimum.optimal, who, "no answer");
  }

  // Small problems are over in one turn, so here the turns are tiny, and any search may be absent.
  void try_searches() {
    const maxsat::CostProblem problem(kb_, {}, {});
    const OptimizeOptions options;
    maxsat::Incumbent incumbent(problem, options);
    maxsat::CoreSearch cores(problem, incumbent, {.seed = seed_},
                             {.short_schedules = random_.coin()},
                             random_.coin() ? maxsat::Sums::as_stated : maxsat::Sums::as_clauses);
    maxsat::CappedSearch caps(problem, incumbent, {.seed = seed_}, 1 + random_.below(300));
    const bool is_capped = random_.coin();
    maxsat::WeightingSearch flips(problem, incumbent, seed_);
    maxsat::ModelSearch models(problem, incumbent, {.seed = seed_});
    const double share_of_flips = random_.coin() ? 0 : 0.3;
    const double share_of_models = random_.below(3) * 0.45;
    while (!incumbent.is_closed()) {
      const std::uint64_t ticks = std::uint64_t{1} << random_.below(10);
      if (random_.chance(share_of_flips)) {
        flips.run(ticks, {});
      } else if (incumbent.version() != 0 && random_.chance(share_of_models)) {
        models.run(ticks, {});
      } else if (incumbent.version() != 0 && is_capped) {
        caps.run(ticks, {});
      } else {
        cores.run(ticks, {});
      }
      require_sound(incumbent.optimum(), "searches in turns");
    }
    if (problem.end_objective() == kb_.objectives().size())
      require_exact(incumbent.optimum(), "searches");
  }

  bool has_modest_weights() const {
    return std::ranges::all_of(kb_.objectives(), [](const Objective& objective) {
      for (std::size_t index = 0; index < objective.size(); ++index) {
        if (std::abs(objective[index].weight) > 50'000) return false;
      }
      return true;
    });
  }

  void try_restrictions() const {
    if (seed_ % 64 != 1 && !has_modest_weights()) return;  // Their adders take long.
    require(count_models(restricted_to(kb_, best_)).count == std::to_string(best_count_),
            "restricted_to", "wrong count");
    require(solve(restricted_to_better(kb_, best_)).status == Status::unsat, "restricted_to_better",
            "a model");
    std::vector<Cost> worse = best_;
    worse.back() += signed_for(kb_.objectives().back(), 1);
    require(solve(restricted_to_better(kb_, worse)).status == Status::sat, "restricted_to_better",
            "no model");
  }

  void try_formats() const {
    if (kb_.objectives().size() > 2) return;
    for (const InputFormat format : {InputFormat::wcnf, InputFormat::opb}) {
      const OptimizeResult result =
          optimize(parse_document(to_text(kb_, format), "", {.strict = true}).kb);
      require(result.optimal, to_string(format), "no answer");
      require(kb_.value(*result.model) == Truth::is_true, to_string(format), "no model");
      require(values_in(kb_, *result.model) == best_, to_string(format), "another optimum");
    }
  }

  std::uint64_t seed_;
  Random random_;
  KB kb_;
  std::vector<Cost> best_;
  std::size_t best_count_ = 0;
};

}  // namespace

KB random_kb_with_objectives(Random& random) {
  const std::size_t variables = 1 + random.below(11);
  KB kb(Symbols::numbered(variables));
  const double positive = random.below(3) / 2.0;
  for (std::size_t count = random.below(3 * variables); count > 0; --count) {
    kb.add_clause(random_literals(random, variables, random.chance(0.02) ? 1 : 2 + random.below(3),
                                  positive));
  }
  while (random.chance(0.4)) add_choice(random, variables, kb);
  if (random.chance(0.2)) tell(kb, random_formula_with_sums(random, variables, 2));
  using enum Objective::Kind;
  std::array kinds{minimize, maximize, wishes};
  random.shuffle(kinds);
  for (const Objective::Kind kind :
       std::span(kinds).first(random.chance(0.7) ? 1 : 2 + random.below(2))) {
    kb.add_objective(random_objective(random, variables, kind));
  }
  return kb;
}

std::string check_random_optimum(std::uint64_t seed) {
  OptimumTester tester(seed);
  try {
    tester.run();
    return "";
  } catch (const Error& error) {
    return fmt::format("seed {}: {}\n{}", seed, error.what(),
                       fmt::join(statements_of(tester.kb()), "\n"));
  }
}

}  // namespace satkit::test
