#include "logic/bounds/bounds.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "engines/cardinality/stated.hpp"
#include "engines/local/repair.hpp"
#include "satkit/count.hpp"
#include "satkit/dpll.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

TEST_CASE("unit propagation draws all that follows from a bound, and fixes every helper") {
  using enum BoundEncoding;
  Random random(3);
  for (int round = 0; round < 600; ++round) {
    const std::size_t size = 1 + random.below(round % 10 == 0 ? 40 : 13);
    const auto connective =
        std::array{Connective::at_most, Connective::at_least, Connective::exactly}[random.below(3)];
    const auto shape = std::array{by_size, counter, network}[random.below(3)];
    Formula formula;
    std::vector<Formula::Node> items(size);
    for (std::uint32_t index = 0; index < size; ++index) {
      items[index] = formula.add_symbol(Variable(index));
    }
    const auto bound = static_cast<std::int32_t>(random.coin() ? 1 : random.below(size + 1));
    formula.add_cardinality(connective, bound, items);
    Symbols symbols = Symbols::numbered(size);
    ClauseSet clauses;
    encode_bounds(formula, {symbols, clauses, shape});
    INFO(to_string(formula, symbols));

    const CountRange range = allowed_counts(formula, formula.root());
    Assignment values(symbols.size());
    for (std::size_t step = 0; step <= size; ++step) {
      REQUIRE(propagate_units(clauses, values));
      std::vector<Variable> open;
      std::size_t true_count = 0;
      for (std::uint32_t index = 0; index < size; ++index) {
        if (values.value(Variable(index)) == Truth::unassigned) open.emplace_back(index);
        true_count += values.is_true(Variable(index)) ? 1 : 0;
      }
      if (open.empty()) break;
      // Else the open items would be forced.
      REQUIRE((true_count < range.most && true_count + open.size() > range.least));
      values.set(open[random.below(open.size())], random.coin());
    }
    REQUIRE(formula.value(values) == Truth::is_true);
    for (std::uint32_t index = 0; index < symbols.size(); ++index) {
      REQUIRE(values.value(Variable(index)) != Truth::unassigned);
    }
  }
}

// A formula of calls over a to f, with the set of its models as bits.
struct Called {
  std::string text;
  std::uint64_t models = 0;
};

Called random_call(Random& random, std::size_t depth) {
  Called made;
  if (depth == 0) {
    const std::size_t symbol = random.below(6);
    const bool is_negated = random.coin();
    for (std::uint64_t world = 0; world < 64; ++world)
      made.models |= (((world >> symbol) & 1) ^ (is_negated ? 1 : 0)) << world;
    return {fmt::format("{}{}", is_negated ? "~" : "", "abcdef"[symbol]), made.models};
  }
  constexpr std::array names{"all",    "any",         "xor",     "nand",   "nor",     "iff",
                             "onehot", "at_most_one", "exactly", "atmost", "atleast", "ite"};
  const std::size_t pick = random.below(names.size());
  std::vector<Called> items(pick == 11 ? 3 : random.below(7));
  const int bound = static_cast<int>(random.below(items.size() + 3)) - 1;
  made.text =
      fmt::format("{}({}[", names[pick], pick >= 8 && pick <= 10 ? fmt::format("{}, ", bound) : "");
  for (Called& item : items) {
    item = random_call(random, random.below(depth));
    made.text += item.text + ", ";
  }
  made.text += "])";
  for (std::uint64_t world = 0; world < 64; ++world) {
    const auto holds = [world](const Called& item) { return ((item.models >> world) & 1) != 0; };
    const auto count = std::ranges::count_if(items, holds);
    const bool all = count == std::ssize(items);
    const std::array values{all,
                            count > 0,
                            count % 2 == 1,
                            !all,
                            count == 0,
                            all || count == 0,
                            count == 1,
                            count <= 1,
                            count == bound,
                            count <= bound,
                            count >= bound,
                            pick == 11 && holds(items[holds(items[0]) ? 1 : 2])};
    made.models |= std::uint64_t{values[pick] ? 1U : 0U} << world;
  }
  return made;
}

TEST_CASE("calls have the models that a plain evaluator gives, in every format") {
  Random random(8);
  for (int round = 0; round < 300; ++round) {
    const Called call = random_call(random, 3);
    INFO(call.text);
    const KB kb = parse_kb("any(a, b, c, d, e, f, true);" + call.text);
    const std::string expected = std::to_string(std::popcount(call.models));
    for (std::uint64_t bits = 0; bits < 64; ++bits) {
      REQUIRE(kb.value(world(6, bits)) == to_truth(((call.models >> bits) & 1) != 0));
    }
    REQUIRE(count_models(kb).count == expected);
    for (const InputFormat format : {InputFormat::dimacs, InputFormat::infix}) {
      REQUIRE(count_models(parse_kb(to_text(kb, format))).count == expected);
    }
  }
}

TEST_CASE("encodings are near linear in size") {
  CHECK(parse_kb("exactly(1, x[i] for i in 1..10000)").literal_count() < 10 * 10'000);
  CHECK(parse_kb("atleast(9998, x[i] for i in 1..10000)").literal_count() < 40 * 10'000);
  CHECK(parse_kb("exactly(500, x[i] for i in 1..1000)").literal_count() < 400 * 1000);
}

// Bounds on the rows and columns of a small table, some of whose cells are ruled out.
std::string random_table(Random& random) {
  const std::size_t rows = 2 + random.below(3);
  const std::size_t columns = 2 + random.below(2);
  std::string text;
  for (std::size_t row = 1; row <= rows; ++row) {
    text += fmt::format("{}({}, x[{},c] for c in 1..{})\n", random.coin() ? "atleast" : "exactly",
                        1 + random.below(2), row, columns);
    if (random.chance(0.3)) text += fmt::format("~x[{},{}]\n", row, 1 + random.below(columns));
  }
  for (std::size_t column = 1; column <= columns; ++column) {
    text += fmt::format("atmost({}, x[r,{}] for r in 1..{})\n", 1 + random.below(3), column, rows);
  }
  return text;
}

TEST_CASE("stated bounds on rows and columns are refuted or repaired") {
  Random random(61);
  std::size_t repaired = 0;
  for (int round = 0; round < 400; ++round) {
    const std::string text = random_table(random);
    INFO(text);
    const KB kb = parse_kb(text);
    const std::vector<StatedBound> bounds = stated_bounds(kb);
    const auto argument = cardinality::refute_stated_bounds(kb, bounds, {});
    const bool has_cap = std::ranges::any_of(
        bounds, [](const StatedBound& bound) { return bound.range.most < bound.literals.size(); });
    if (has_cap) REQUIRE(argument.has_value() == (dpll(kb).status == Status::unsat));
    if (argument) {
      std::string core;
      for (const std::size_t index : argument->sentences)
        core += to_string(kb.sentence(index), kb) + '\n';
      REQUIRE(dpll(parse_kb(core)).status == Status::unsat);
    } else if (const auto model = repair_stated_bounds(kb, bounds, 1, {})) {
      REQUIRE(kb.value(*model) == Truth::is_true);
      REQUIRE(satisfies_clauses(kb, *model));
      ++repaired;
    }
  }
  CHECK(repaired > 100);
}

}  // namespace
}  // namespace satkit::test
