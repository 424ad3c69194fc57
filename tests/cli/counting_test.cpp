// Projections, weights and probabilities, as `dpll` and `entails` take and print them.

#include <cstdint>
#include <string>

#include "support/catch.hpp"
#include "support/json.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

const std::string projected = "p cnf 3 1\nc p show 1 2 0\n1 2 0\n";
const std::string weighted =
    "c t wmc\np cnf 2 1\n1 2 0\n"
    "c p weight 1 0.3 0\nc p weight -1 7e-1 0\nc p weight 2 1/4 0\nc p weight -2 3/4 0\n";

TEST_CASE("a file's projection governs counts and lists, unless the command line says otherwise") {
  CHECK_THAT(run("dpll --count", projected).out,
             has("a projection on 2 symbols") && has("models: 3"));
  CHECK_THAT(run("dpll --all", projected).out, has("a projection on 2 symbols") && has("3 models"));
  CHECK(run("dpll --count -q --project 3", projected).out == "2\n");
  CHECK(run("dpll --count -q --plain", projected).out == "6\n");
  CHECK(run("dpll --count -q --plain", weighted).out == "3\n");
  CHECK(run("dpll --count -q", "p cnf 2 1\nc p show 0\n1 2 0\n").out == "1\n");

  const std::string faulty = "p cnf 2 1\nc p show 3 0\n1 2 0\n";
  CHECK_THAT(run("dpll --count", faulty).err, has(":2:10: error"));
  CHECK(run("dpll --strict", faulty).status == 10);
}

TEST_CASE("a weighted count takes the place of the count") {
  CHECK_THAT(run("dpll --count", weighted).out, has("4 weights") && has("weighted count: 0.475\n"));
  const auto json = json_of("dpll --count", weighted);
  CHECK(json["weighted_count"] == "0.475");
  CHECK_FALSE(json.contains("count"));
  CHECK(run("dpll --count -q --weight 1=1/2", weighted).out == "0.625\n");
  const auto third = json_of("dpll --count --weight a=1/3", "a & b");
  CHECK(third["weighted_count"] == "0." + std::string(30, '3'));
  CHECK(third["significant_digits"] == 30);

  const Outcome weightless = run("dpll --count -q --weight a=0", "a & b");
  CHECK(weightless.out == "0\n");
  CHECK(weightless.status == 10);
}

TEST_CASE("competition output has the lines of the Model Counting Competition") {
  const auto ends = [](const std::string& options, const std::string& input, const char* lines) {
    CHECK_THAT(run("dpll --count --format competition " + options, input).out, has(lines));
  };
  ends("", projected,
       "s SATISFIABLE\nc s type pmc\nc s log10-estimate 0.477121254719662\nc s exact arb int 3\n");
  ends("--weight a=1e-400", "a & b",
       "c s type wmc\nc s log10-estimate -400\nc s approx arb float 1e-400\n");
  ends("", "p cnf 1 1\n1 0\nc p weight 1 -0.01 0\nc p weight -1 1 0\n",
       "c s neglog10-estimate -2\nc s exact arb float -0.01\n");
  ends("--weight a=1/3", "a & b", "c s approx arb float 0.333333333333333333333333333333\n");
  ends("", "a & ~a",
       "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n");
}

TEST_CASE("--project and --weight take patterns, and a later chance wins") {
  const std::string kb = "P[1,1] | P[1,2] | P[2,1] | Q\n~Q\n";
  CHECK(run("dpll --count -q --project 'P[1,*],Q'", kb).out == "4\n");
  CHECK(run("dpll --count -q --weight P=0.5 --weight 'P[1,*]=0.1'", kb).out == "0.595\n");
  for (const std::string options : {"--weight P", "--weight P=1.5", "--weight P=-1",
                                    "--weight R=0.5", "--project Q --weight P=0.5"}) {
    const Outcome outcome = run("dpll --count -q " + options, kb);
    INFO(options);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, has("--weight"));
  }
}

TEST_CASE("a probability is a fraction and a decimal, or says why there is none") {
  CHECK(run("entails --probability -q --ask a --ask 'a | b' --ask '~a & ~b'", "a | b").out ==
        "2/3 = 0.666666666666667\n1\n0\n");
  CHECK(run("entails --probability -q --ask 1", weighted).out == "12/19 = 0.631578947368421\n");
  const auto query =
      json_of("entails --probability --ask a --weight '*=0.2'", "a | b")["queries"][0];
  CHECK(query["fraction"] == "5/9");
  CHECK(query["probability"] == "0.555555555555556");
  CHECK(query["verdict"] == "undetermined");

  CHECK_THAT(run("entails --probability --ask a", "a & ~a").out, has("the KB has no model"));
  CHECK_THAT(run("entails --probability --ask a --weight a=0", "a & b").out, has("weigh 0"));
  CHECK_THAT(run("entails --probability --ask 3", projected).err, has("the projection lacks"));
  for (const std::string options :
       {"--probability --ask z*", "--ask a --weight a=0.5", "--ask a --probability --why"}) {
    INFO(options);
    CHECK(run("entails " + options, "a | b").status == 1);
  }
}

TEST_CASE("with no query, or with a pattern, each symbol gets its probability") {
  const std::string pits = "declare P[1..2, 1..2]\nP[1,2] | P[2,1]\n~P[1,1]";
  CHECK(json_of("entails --probability", "a | b | c")["queries"][2]["fraction"] == "4/7");
  CHECK(run("entails --probability -q --ask 'P[1,*]'", pits).out ==
        "P[1,1]: 0\nP[1,2]: 2/3 = 0.666666666666667\n");
  CHECK(run("entails --probability -q --show 'P[2,2]'", pits).out == "P[2,2]: 1/2 = 0.5\n");
  CHECK(run("entails --probability -q --board P --weight P=0.001", pits).out ==
        "0.00 0.50\n0.50 <.01\n");
  CHECK_THAT(run("entails --facts -q --board P", pits).out, has(". ?\n? ?\n"));
  CHECK(json_of("entails --ask 'P[*,1]'", pits)["queries"][1]["query"] == "P[2,1]");
  // Here the star multiplies.
  CHECK(json_of("entails --ask 'P[n*2,1]'", "let n = 1\n" + pits)["queries"].size() == 1);
  CHECK(run("entails --interactive", "tell a | b\nprobability a & b\nprobability\n")
            .out.ends_with("1/3 = 0.333333333333333\n2 symbols: a: 2/3 = 0.666666666666667; b: 2/3 "
                           "= 0.666666666666667\n"));
}

TEST_CASE("samples are listed as models are, and a seed fixes them") {
  const auto drawn = [](const std::string& options) {
    return json_of("dpll --sample 20 " + options, "a | b | c")["models"];
  };
  CHECK(drawn("--seed 1").size() == 20);
  CHECK(drawn("--seed 1") == drawn("--seed 1"));
  CHECK(drawn("--seed 1") != drawn("--seed 2"));
  CHECK(drawn("--project a --weight a=1")[19].dump() == R"({"a":true})");
  CHECK(run("dpll --sample 2", "a & ~a").status == 20);
  CHECK_THAT(run("dpll --sample 2 --count", "a").err, has("--sample draws from a count"));
  CHECK_THAT(run("entails --interactive", "tell a & ~b\nsample\n").out, has("model: a=T b=F"));
}

TEST_CASE("a time-out keeps the probabilities that were finished") {
  const Outcome outcome = run(R"(echo 'for i in 1..5000: a[i] | b[i]' >kb
      entails kb --probability -q --timeout 3 $(yes -- --ask '!a[1]' | head -n 5000))");
  CHECK_THAT(outcome.out, has("1/3 = 0.333333333333333\n") && has("unknown"));
  CHECK(lines_of(outcome.out).size() == 5000);
}

TEST_CASE("millions of free variables are counted") {
  const std::string out = run("dpll --count -q", "p cnf 1000001 1\n1 0\n").out;
  REQUIRE(out.size() == 301'031);
  // The count is 2^1000000. A wrong digit anywhere would change the remainder.
  constexpr std::uint64_t prime = 1'000'000'007;
  std::uint64_t printed = 0;
  for (const char digit : out.substr(0, out.size() - 1)) {
    printed = (10 * printed + static_cast<std::uint64_t>(digit - '0')) % prime;
  }
  std::uint64_t power = 1;
  for (int doubling = 0; doubling < 1'000'000; ++doubling) power = 2 * power % prime;
  CHECK(printed == power);
}

}  // namespace
}  // namespace satkit::test
