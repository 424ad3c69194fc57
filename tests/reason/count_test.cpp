#include "satkit/count.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <ranges>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "satkit/dpll.hpp"
#include "satkit/generate.hpp"
#include "satkit/truth_table.hpp"
#include "support/catch.hpp"
#include "support/problems/colouring.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

// In decimal, by schoolbook doubling.
std::string doubled(std::string digits, int times) {
  for (; times > 0; --times) {
    int carry = 0;
    for (char& digit : std::views::reverse(digits)) {
      const int value = 2 * (digit - '0') + carry;
      digit = static_cast<char>('0' + value % 10);
      carry = value / 10;
    }
    if (carry != 0) digits.insert(0, "1");
  }
  return digits;
}

// By the transfer matrix: for each colouring of a row, in how many ways the grid can end in it.
std::uint64_t colourings_of_grid(int rows, int columns) {
  std::vector<std::string> lines{"r", "g", "b"};
  for (int column = 1; column < columns; ++column) {
    for (const std::string& start : std::exchange(lines, {})) {
      for (const char colour : {'r', 'g', 'b'}) {
        if (colour != start.back()) lines.push_back(start + colour);
      }
    }
  }
  std::vector<std::uint64_t> ways(lines.size(), 1);
  for (int row = 1; row < rows; ++row) {
    const auto before = std::exchange(ways, std::vector<std::uint64_t>(lines.size()));
    for (std::size_t upper = 0; upper < lines.size(); ++upper) {
      for (std::size_t lower = 0; lower < lines.size(); ++lower) {
        if (std::ranges::equal(lines[upper], lines[lower], std::not_equal_to())) {
          ways[lower] += before[upper];
        }
      }
    }
  }
  return std::accumulate(ways.begin(), ways.end(), std::uint64_t{0});
}

TEST_CASE("grids of each treewidth count as their transfer matrices do") {
  CHECK(colourings_of_grid(6, 6) == 101'596'896);  // The grid's chromatic polynomial at 3.
  for (int columns = 2; columns <= 8; ++columns) {
    const int rows = 64 / columns;
    CAPTURE(rows, columns);
    const KB kb = grid_colouring(rows, columns);
    const std::string expected = std::to_string(colourings_of_grid(rows, columns));
    CHECK(count_models(kb).count == expected);
    if (columns <= 5) CHECK(count_models(kb, {.cache_bytes = 1 << 16}).count == expected);
  }
}

TEST_CASE("projected counts and lists agree with brute force") {
  Random random(6);
  for (int round = 0; round < 600; ++round) {
    const KB kb = random_kb(random, 9);
    std::vector<Variable> projection;
    for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
      if (random.chance(0.6)) projection.emplace_back(index);
    }
    const auto part_of = [&projection](const Assignment& model) {
      std::string values;
      for (const Variable variable : projection) values += model.is_true(variable) ? 'T' : 'F';
      return values;
    };
    const std::vector<Assignment> models = all_models(kb);
    std::set<std::string> parts;
    for (const Assignment& model : models) parts.insert(part_of(model));
    INFO(to_string(kb));
    REQUIRE(count_models(kb).count == std::to_string(models.size()));
    REQUIRE(count_models(kb, {projection}).count == std::to_string(parts.size()));

    const auto strike = [&](const Assignment& model) { return parts.erase(part_of(model)) == 1; };
    REQUIRE(for_each_model(kb, strike, {.projection = projection}).complete);
    REQUIRE(parts.empty());
  }
}

TEST_CASE("sparse formulas count as their truth tables do, with any cache") {
  Random random(7);
  std::uint64_t cache_hits = 0;
  for (int round = 0; round < 200; ++round) {
    const KB kb = random_kb(
        random, {.variables = 26, .clauses = 10 + random.below(30), .shortest = 2, .longest = 4});
    const CountResult result =
        count_models(kb, {.cache_bytes = std::size_t{1} << random.below(24)});
    INFO(to_string(kb));
    REQUIRE(result.count == std::to_string(*tt_count(kb)));
    cache_hits += result.cache_hits;
  }
  CHECK(cache_hits > 100);
}

TEST_CASE("counts are exact at any size") {
  CHECK(count_models(grid_colouring(1, 1000)).count == doubled("3", 999));
  CHECK(count_models(KB(Symbols::numbered(300))).count == doubled("1", 300));
  CHECK(count_models(to_kb(queens(8))).count == "92");
}

TEST_CASE("a long chain of implications is halved, not walked") {
  KB kb;
  for (int index = 1; index < 20'000; ++index)
    kb.add_clause(Clause::from_dimacs({-index, index + 1}));
  const CountResult result = count_models(kb);
  CHECK(result.count == "20001");
  CHECK(result.decisions < 20'000);
}

TEST_CASE("a count that was stopped is absent") {
  const Limits limits = Limits::after(std::chrono::milliseconds(5));
  CHECK_FALSE(count_models(to_kb(queens(30)), {}, limits).count);
}

}  // namespace
}  // namespace satkit::test
