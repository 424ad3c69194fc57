#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "io/write/statements.hpp"
#include "satkit/read.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

TEST_CASE("sums are read as written") {
  const auto [text, sentences] = GENERATE(table<std::string, std::string>({
      {"sum(a,b) <= 1", "sum(a, b) <= 1"},
      {"sum (3*a, -2 * ~b, 0*(a & c),) != -1", "sum(3*a, -2*~b, 0*(a & c)) != -1"},
      {"let n = 3\n(n-1) * sum(x[1..2]) + 1 > n-sum(y)", "sum(2*x[1], 2*x[2], y) > 2"},
      {"2 <= sum(a, b) - sum(c)", "sum(a, b, -1*c) >= 2"},
      {"1 ≤ sum(a, b, c) < 3", "(sum(a, b, c) >= 1) & (sum(a, b, c) < 3)"},
      {"sum(3.10*a, 2*b) == 0.5 * 3", "sum(3.10*a, 2.00*b) == 1.50"},
      {"~sum(a) >= 1 & b | sum(c)<2 <- d", "d => (~(sum(a) >= 1) & b) | (sum(c) < 2)"},
      {"sum(a) == 1 <=> sum(b) == 0 -> c /\\ sum(d) > 0 /\\ e",
       "sum(a) == 1 <=> sum(b) == 0 => c & (sum(d) > 0) & e"},
      {"sum(2 * (sum(a, b) >= 1), sum(c) < 1) <= 2", "sum(2*(sum(a, b) >= 1), (sum(c) < 1)) <= 2"},
      {"atmost(1, sum(x[i], y) > i for i in 1..1, z)", "atmost(1, sum(x[1], y) > 1, z)"},
      {"sum(i * sum(j * x[i,j] for j in 1..2) for i in 2..2, 3 * [a, 2*b]) <= 9",
       "sum(2*x[2,1], 4*x[2,2], 3*a, 6*b) <= 9"},
      {"let w = [3, 5]\nsum(w[i] * x[i] for i in 1..2) <= sum(w) / 2 + sum(w[i] for i in 1..1) - "
       "sum(w)",
       "sum(3*x[1], 5*x[2]) <= -1"},
      {"sum(p for p in {rain, snow}) + sum(2 * p for p in {1, 2}) >= 7", "sum(rain, snow) >= 1"},
      {"sum(2 * any(a, b), max(a,b), 4 * true) >= 1", "sum(2*(a | b), \"max(a,b)\", 4*true) >= 1"},
      {"sum(a,\n  b) +\n sum(c)\n + sum(d)\n <= 2\n-e", "sum(a, b, c, d) <= 2; ~e"},
      {"sum(x[i] for i in 1..0) < 1", "sum() < 1"},
      {"1 | 2; sum(2*1, 3*~2, 2, 4*(1 & 2)) <= 4",
       R"(1 | 2; sum(2*"1", 3*~2, "2", 4*(1 & 2)) <= 4)"},
      {"PbLe(((a, 3), (Not(b), 2)), 4)", "sum(3*a, 2*~b) <= 4"},
      {"c => PbGe([(x[i] | a, i) for i in 1..2],\n 2) & d",
       "c => (sum((x[1] | a), 2*(x[2] | a)) >= 2) & d"},
      {"PbEq(((a, 1)), 1); PbEq([], 0)", "sum(a) == 1; sum() == 0"},
      // These keep the meaning that they had.
      {"sum[1] <=> a xor b", "sum[1] <=> a xor b"},
      {"sum(a, b) <== c; sum(a) <-> d", "c => sum(a,b); sum(a) <=> d"},
      {"for i in 1..1: sum(2*i) | sum", "sum(2) | sum"},
      {"minimize cost\nprefer tea", "minimize | cost; prefer | tea"},
      {"minimize(cost) => sum(a,b); maximize or sum(a)",
       "minimize(cost) => sum(a,b); maximize | sum(a)"},
  }));
  INFO(text);
  const KB kb = parse_kb(text);
  CHECK(spelled_out(kb) == sentences);
  CHECK(spelled_out(parse_kb(to_text(kb, InputFormat::infix))) == sentences);
}

TEST_CASE("a sum of bare names may be longer than any name") {
  std::string text = "sum(a";
  for (int count = 0; count < 1100; ++count) text += ", " + std::string(1000, 'b');
  CHECK(parse_kb(text + ") >= 1").symbols().user_count() == 2);
}

TEST_CASE("a sum that could be misread has a message") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"sum(2*a + 3*b) <= 4", "1:9: error: the terms of a sum are parted by commas"},
      {"sum(a * 2) <= 4", "a weight stands before its operand"},
      {"sum(k * a) <= 4", "'k' is a word"},
      {"sum(a) <= b", "a number is needed here, but 'b' is a word"},
      {"sum(a, b) * 2 <= 4", "any factor before it"},
      {"(sum(a) + sum(b)) >= 1", "has no brackets around it"},
      {"sum(2a, b) <= 1", "warning: '2a' is read as a name"},
      {"sum(a) = 1", "sums are compared by =="},
      {"-sum(a) >= -1", "could be NOT or a minus"},
      {"sum(a, -b) >= 1", "warning: '-' is read as NOT"},
      {"sum(2 * sum(a) >= 1) >= 1", "put the comparison in brackets"},
      {"a | sum(x[i] for i in 1..3)", "a sum is no formula by itself"},
      {"a <= b", "'<=' is no operator here"},
      {"sum(9223372036854775807*a, b) >= 1", "overflow"},
      {"sum(1152921504606846976*a) >= 0.5", "overflow"},
      {"sum(a) <= 1 +", "is needed here"},
      {"PbLe([a, b], 1)", "a pair of an item and its weight"},
      {"minimize sum(a) <= 1", "an objective has no comparison"},
      {"minimize sum(a) & b", "the end of the objective"},
      {"a | b\nminimize cost", "an objective has a sum"},
      {"prefer much: a", "'much' is a word"},
  }));
  INFO(text);
  CHECK_THAT(messages_of(text), has(message));
}

TEST_CASE("a written comparison means what its arithmetic says, and prints so") {
  __extension__ using Wide = __int128;
  constexpr std::size_t variables = 4;
  constexpr std::array signs{"<=", "<", ">=", ">", "==", "!="};
  Random random(27);
  for (int round = 0; round < scaled(600); ++round) {
    Symbols symbols;
    for (const char* const name : {"a", "x[1]", "7", "sum(a,b)"}) symbols.intern(name);
    const bool is_huge = random.chance(0.3);
    std::string text;
    std::vector<Wide> totals(1U << variables);  // Left less right, in hundredths.
    const auto number = [&]() -> Wide {
      const std::int64_t size =
          is_huge ? (std::int64_t{1} << 58) + random.below(2) : random.below(5);
      const std::int64_t cents = is_huge ? 0 : 25 * random.below(4);
      const int sign = random.chance(0.3) ? -1 : 1;
      text += fmt::format("{}{}{}", sign < 0 ? "-" : "", size,
                          cents == 0 ? "" : fmt::format(".{}", cents));
      return sign * (Wide{size} * 100 + cents);
    };
    const std::size_t sign = random.below(signs.size());
    for (const int side : {1, -1}) {
      if (side < 0) text += fmt::format(" {} ", signs[sign]);
      const int factor = random.coin() ? 1 : -2;
      text += factor == 1 ? "sum(" : "-2 * sum(";
      for (auto count = random.below(4); count > 0; --count) {
        const Wide weight = side * factor * number();
        const Formula operand = random_formula(random, variables, random.below(3));
        const std::string spelled = to_string(operand, symbols);
        text += fmt::format(" * (true & ({})), ", spelled);
        for (std::size_t bits = 0; bits < totals.size(); ++bits) {
          if (operand.value(world(variables, bits)) == Truth::is_true) totals[bits] += weight;
        }
      }
      const int joint = random.coin() ? 1 : -1;
      text += joint > 0 ? ") + " : ") - ";
      const Wide constant = side * joint * number();
      for (Wide& total : totals) total += constant;
    }
    INFO(text);
    const Formula read = parse_formula(text, symbols);
    const Formula again = parse_formula(to_string(read, symbols), symbols);
    REQUIRE(symbols.size() == variables);
    for (std::size_t bits = 0; bits < totals.size(); ++bits) {
      const Wide total = totals[bits];
      const std::array holds{total <= 0, total < 0, total >= 0, total > 0, total == 0, total != 0};
      REQUIRE((read.value(world(variables, bits)) == Truth::is_true) == holds[sign]);
      REQUIRE((again.value(world(variables, bits)) == Truth::is_true) == holds[sign]);
    }
  }
}

TEST_CASE("objectives and wishes are read in their ranks, and saved so") {
  const auto [text, statements] = GENERATE(table<std::string, std::string>({
      {"minimize sum(3*a, 0.5 * (a | b)) + 2", "minimize sum(3*a, 0.5*(a | b)) + 2\n"},
      {"maximise 10 - 2 * sum(~x[1..2])\n  - sum(c)",
       "maximize sum(-2*~x[1], -2*~x[2], -1*c) + 10\n"},
      {"minimize(sum(a,b)\n - 1)", "minimize sum(1*a, 1*b) - 1\n"},
      {"prefer 3: a\nminimize sum(b)\nprefer: a & b",
       "prefer 3: a\nprefer 1: a & b\nminimize sum(1*b)\n"},
      {"for i in 1..2: prefer i * 2.5: sum(a, b) >= i",
       "prefer 2.5: sum(a, b) >= 1\nprefer 5: sum(a, b) >= 2\n"},
      {"R1: prefer 2: ~a; b", "b\nprefer 2: ~a\n"},
  }));
  INFO(text);
  const auto saved = [](const KB& kb) {
    std::string all;
    write_statements(kb, [&](std::string_view piece) { all += piece; });
    return all;
  };
  CHECK_THAT(saved(parse_kb(text)), has(statements));
  CHECK(saved(parse_kb(saved(parse_kb(text)))) == saved(parse_kb(text)));
}

TEST_CASE("a wish keeps its line and bindings") {
  const KB kb = parse_kb("a\nfor (n, _) in {(bo, 1)}:\n  prefer 5: ~on[n]");
  REQUIRE(kb.objectives().size() == 1);
  CHECK(kb.sentence_count() == 1);
  CHECK(kb.objectives()[0][0].line == 3);
  CHECK(kb.objectives()[0][0].origin.bindings == "n=bo");
}

}  // namespace
}  // namespace satkit::test
