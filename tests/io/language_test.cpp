#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/numbers/random.hpp"
#include "io/write/statements.hpp"
#include "satkit/read.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace satkit::test {
namespace {

TEST_CASE("loops, lets and indices expand as written") {
  const auto [text, sentences] = GENERATE(table<std::string, std::string>({
      {"for i in 1..3: x[i]", "x[1]; x[2]; x[3]"},
      {"for i in 3..1: x[i]\na", "a"},
      {"let n = 2\nx[n] | x[n+1] | y[m]", "x[2] | x[3] | y[m]"},
      {"for i in 1..2, j in i..2: P(i, j)", "P(1,1); P(1,2); P(2,2)"},
      {"for i in 1..2 for j in 1..2 if i != j: e[i][j]", "e[1][2]; e[2][1]"},
      {"for i in -7..-7: x[i/2, i mod 2, -i, abs(i), min(i,0), max(i,0,3)]", "x[-4,1,7,7,-7,3]"},
      {"for p in {rain, snow}: p => wet", "rain => wet; snow => wet"},
      {"for c in {new-york, b, b}: at[c]", "at[new-york]; at[b]"},
      {"for (a,b) in {(1,x), (2,y),}, c in {x} if b > c: e[a,b]", "e[2,y]"},
      {"for i in 1..4 if 1 < i <= 3 and not i in {3}: x[i]", "x[2]"},
      {"for i in 1..2, j in 1..2 if (i,j) not in {(1,1), (i,2)}: x[i,j]", "x[2,1]"},
      {"for i in 1..2:\n  a[i]\n\n  # b\n  for j in 1..1:\n    b[i,j]\n  c[i]\nd",
       "a[1]; b[1,1]; c[1]; a[2]; b[2,1]; c[2]; d"},
      {"for i in 1..2: a[i]; b[i]", "a[1]; b[1]; a[2]; b[2]"},
      {"for i in 1..1: for j in 2..2:\n\tx[i,j]\ny", "x[1,2]; y"},
      {"for i in 1..2:\n  let k = 2*i\n  x[k]", "x[2]; x[4]"},
      {"for b in {k}: holds(on(b,table), 1).now", "holds(on(k,table),1).now"},
      {"let n = 2 // two\nlet s = 1..n % a set\nall(x[i] for i in s)", "x[1] & x[2]"},
      {"any(a, [b, c], d[i] for i in 1..2, e)", "a | b | c | d[1] | d[2] | e"},
      {"any([a | b] & c, (d))", "((a | b) & c) | d"},
      {"all(any(x[i,j] for j in 1..i)\n    for i in 1..2)", "x[1,1] & (x[2,1] | x[2,2])"},
      {"all(); any(); ~Exactly_One[a, a]", "true; false; ~exactly(1, a, a)"},
      {"let k = 1\nAtMost(k+1, a, b & c) <=> xor(a, b)", "atmost(2, a, b & c) <=> a xor b"},
      {"a\nOr(b, c)\nor (d)", "a; (b | c) | d"},
      {"(And(a, Not(b)))", "a & ~b"},
      {"nand[1] | all(2,3) | any(x) | any(a,b)[1]", "nand[1] | all(2,3) | any(x) | any(a,b)[1]"},
      {"for i in 1..2: nand[i]", "nand[1]; nand[2]"},
      {"let | for | in | exactly", "let | for | in | exactly"},
      {"any(for, in, let)", "for | in | let"},
      {"atleast(1, [1, 2])", "atleast(1, [1, 2])"},
      {"for i in 1..10000000000 if i*1 < 3: x[i]", "x[1]; x[2]"},
  }));
  INFO(text);
  const Document document = parse_document(text);
  CHECK(spelled_out(document.kb) == sentences);
  CHECK(document.warnings.empty());
}

TEST_CASE("slips in the language are named with their line and bindings") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"a\nfor i in 0..2: x[6/i]", ":2:19: error: division by zero (i=0)"},
      {"let n = 9223372036854775807\nx[n+1]", ":2:4: error: overflow"},
      {"for i in 1..10*10*10*10*10*10*10*10*10*10: x[i]",
       ":1:1: error: this loop is past the limit"},
      {"for r in 1..2: Q[r,1] | Q[r,k]", "warning: 'Q[1,k]' has the word 'k' as an index"},
      {"for r in 1..2: Q[r,1] | Q[r]", "different numbers of indices (r=1)"},
      {"for i in 1..2: a[i]\nb[i]", ":2:1: warning: 'b[i]' has the word 'i'"},
      {"for i in 1..2: a[i]\n  b[1]", ":2:3: warning: this line is indented"},
      {"for i in 1..2: x_i", "an index goes in brackets"},
      {"for i in 1..n: x[i]", "'n' is a word"},
      {"for i in 1..3 if i == k: x[i]", "'k' is a word"},
      {"for i in {a, 1}: x[i+1]", "not the word 'a' (i=a)"},
      {"for i in 1..3 if i % 2 == 0: x[i]", "'mod'"},
      {"let n = 8 % 3", "'mod'"},
      {"for i in 1..3 if i = 2: x[i]", "'=='"},
      {"for i in range(3): x[i]", "1..n"},
      {"for i in 1..3\n  x[i]", ":1:14: error: ':' is needed"},
      {"for i in 1..3:\nx[i]", "has no body"},
      {"for i in 1..2:\n  for j in 1..2:\n\tx[i,j]", "tabs and spaces"},
      {"for i in 1..3: i", "'1' is no symbol"},
      {"for e in {(1,2)}: x[e]", "tuples of 2"},
      {"let s = {a, b}\nexactly(1, s)", "is a set, not a symbol"},
      {"let n = 1\nlet n = 2", "another value"},
      {"x[i] for i in 1..3 | a", "a loop stands before a colon"},
      {"atmost(k, a, b)", "is read as one symbol"},
      {"atmost(k, a, ~b)", "'k' is a word"},
      {"ite(a, b)", "is read as one symbol"},
      {"implies(a, b, c)", "has 3 items, but takes 2"},
      {"(or ExactlyOne(a,b) c)", "calls stand in infix formulas alone"},
      {"any(a, b", "never closed"},
  }));
  INFO(text);
  const std::string said = messages_of(text);
  INFO(said);
  CHECK(said.find(message) != std::string::npos);
}

TEST_CASE("nesting costs no stack") {
  constexpr std::size_t depth = 100'000;
  std::string text;
  for (std::size_t level = 0; level < depth; ++level) text += "any(~a, ";
  CHECK(parse_kb(text + "b" + std::string(depth, ')')).symbols().user_count() == 2);
  CHECK(messages_of("let n = " + std::string(depth, '(') + "1").find("limit") != std::string::npos);
  CHECK(messages_of("let n = " + std::string(depth, '-') + "1\nx[n]").empty());
}

TEST_CASE("a time-out ends expansion") {
  Limits limits;
  std::stop_source stop;
  limits.stop = stop.get_token();
  limits.on_progress = [&stop](const Progress& progress) {
    if (progress.count > 0) stop.request_stop();
  };
  CHECK_THROWS_AS(parse_document("for i in 1..9000, j in 1..999: x[i,j]", "", {}, limits),
                  Interrupted);
}

TEST_CASE("sentences keep their bindings, and statements their text") {
  const std::string text = "let n = 3\na | b\nfor x in 1..n, y in {u}:\n  B[x,y]\n";
  KB kb = parse_document(text, "f.kb", {.lets = {{"n", "1+1"}}}).kb;
  REQUIRE(kb.sentence_count() == 3);
  CHECK(kb.origin(0) == Origin());
  CHECK(kb.origin(2) == Origin{"f.kb", "", "x=2, y=u"});
  CHECK(kb.sentence(2).line == 4);
  CHECK(to_string(parse_formula("B[n,u]", kb.symbols()), kb.symbols()) == "B[2,u]");

  tell_text(kb, "let m = n + 1; for i in m..m: c[i]");
  std::string saved;
  write_statements(kb, [&saved](std::string_view piece) { saved += piece; });
  CHECK(saved ==
        "let n = 1+1\na | b\nfor x in 1..n, y in {u}:\n  B[x,y]\nlet m = n + 1\n"
        "for i in m..m: c[i]\n");
  CHECK_THROWS_AS(parse_document(text, "", {.lets = {{"m", "2"}}}), InputError);
}

// Random text of the language, with a plain way to work it out.
using Passes = std::array<std::int64_t, 3>;
struct Term {
  std::string text;
  std::function<std::int64_t(const Passes&)> value;
};

std::int64_t floor_quotient(std::int64_t left, std::int64_t right) {
  std::int64_t quotient = left / right + 1;
  while (right > 0 ? quotient * right > left : quotient * right < left) --quotient;
  return quotient;
}

Term random_term(Random& random, std::size_t bound_count, std::size_t depth) {
  const auto number = static_cast<std::int64_t>(random.below(19)) - 6;
  if (depth == 0 || random.chance(0.25)) {
    if (bound_count == 0 || random.chance(0.3)) {
      return {fmt::format("({})", number), [=](const Passes&) { return number; }};
    }
    const std::size_t slot = random.below(bound_count);
    return {std::string(1, "ijk"[slot]), [=](const Passes& at) { return at[slot]; }};
  }
  const Term left = random_term(random, bound_count, depth - 1);
  const Term right = random_term(random, bound_count, depth - 1);
  const std::int64_t divisor = number == 0 ? 3 : number;
  const std::size_t pick = random.below(8);
  const std::array texts{fmt::format("({} + {})", left.text, right.text),
                         fmt::format("({}-{})", left.text, right.text),
                         fmt::format("({}*{})", left.text, right.text),
                         fmt::format("min({},{})", left.text, right.text),
                         fmt::format("max({}, {})", left.text, right.text),
                         fmt::format("abs({})", left.text),
                         fmt::format("({} / {})", left.text, divisor),
                         fmt::format("({} mod {})", left.text, divisor)};
  return {texts[pick], [=](const Passes& at) {
            const std::int64_t one = left.value(at);
            const std::int64_t two = right.value(at);
            const std::int64_t quotient = floor_quotient(one, divisor);
            return std::array{
                one + two,          one - two,           one * two, std::min(one, two),
                std::max(one, two), std::max(one, -one), quotient,  one - quotient * divisor}[pick];
          }};
}

using Pairs = std::vector<std::array<std::int64_t, 2>>;

Term random_condition(Random& random, const Pairs& pairs, std::size_t depth) {
  const bool is_leaf = depth == 0 || random.chance(0.3);
  const auto part = [&] {
    return is_leaf ? random_term(random, 3, 2) : random_condition(random, pairs, depth - 1);
  };
  const Term left = part();
  const Term right = part();
  const std::size_t pick = is_leaf ? random.below(8) : 8 + random.below(3);
  constexpr std::array shapes{"{} == {}",         "{} != {}",        "{} < {}",
                              "{} >= {}",         "{} in 2..{}",     "{} not in {}..9",
                              "({},{}) in pairs", "{} in {{4, {}}}", "({} and {})",
                              "({} or {})",       "not ({} and {})"};
  return {fmt::format(fmt::runtime(shapes[pick]), left.text, right.text), [=](const Passes& at) {
            const std::int64_t one = left.value(at);
            const std::int64_t two = right.value(at);
            const bool both = one != 0 && two != 0;
            const bool is_pair = std::ranges::count(pairs, std::array{one, two}) != 0;
            return std::array{one == two,
                              one != two,
                              one < two,
                              one >= two,
                              one >= 2 && one <= two,
                              one < two || one > 9,
                              is_pair,
                              one == 4 || one == two,
                              both,
                              one != 0 || two != 0,
                              !both}[pick]
                       ? 1
                       : 0;
          }};
}

TEST_CASE("a loop makes just the passes that plain nested loops make") {
  Random random(14);
  std::size_t pass_count = 0;
  for (int round = 0; round < 400; ++round) {
    Pairs pairs;
    std::string text = "let pairs = {";
    while (pairs.size() < 25) {
      const std::array pair{static_cast<std::int64_t>(random.below(9)),
                            static_cast<std::int64_t>(random.below(9)) - 2};
      if (std::ranges::count(pairs, pair) == 0) pairs.push_back(pair);
      text += fmt::format("({},{}),", pair[0], pair[1]);
    }
    const bool is_listed = random.coin();
    const Term first = random_term(random, 2, 1);
    const Term condition = random_condition(random, pairs, 2);
    text += fmt::format("}}\nfor {}, k in {}..11 if {}: x[i,j,k]",
                        is_listed ? "(i,j) in pairs" : "i in -4..7, j in i-3..8", first.text,
                        condition.text);
    Pairs outer = is_listed ? pairs : Pairs();
    for (std::int64_t i = -4; i <= 7 && !is_listed; ++i) {
      for (std::int64_t j = i - 3; j <= 8; ++j) outer.push_back({i, j});
    }
    std::vector<std::string> expected;
    for (const auto& [i, j] : outer) {
      for (std::int64_t k = first.value({i, j, 0}); k <= 11; ++k) {
        if (condition.value({i, j, k}) != 0)
          expected.push_back(fmt::format("x[{},{},{}]", i, j, k));
      }
    }
    INFO(text);
    REQUIRE(spelled_out(parse_kb(text)) == fmt::to_string(fmt::join(expected, "; ")));
    pass_count += expected.size();
  }
  CHECK(pass_count > 10'000);
}

TEST_CASE("a condition spares the passes that it rules out") {
  // Plain loops would take 10^9 passes or more, which is past the limit.
  CHECK(parse_kb("for r in 1..40000, c in 1..40000 if r - c == 39990: Q[r,c]").sentence_count() ==
        10);
  CHECK(parse_kb("let s = 1..100000\nfor i in s, j in s if abs(i-7) + abs(j-9) == 1: P[i,j]")
            .sentence_count() == 4);
  CHECK(parse_kb("for i in 1..1000000000 if i mod 100000000 == 0: x[i]").sentence_count() == 10);
}

}  // namespace
}  // namespace satkit::test
