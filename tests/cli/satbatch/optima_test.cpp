// What satbatch makes of costs.

#include "cli/satbatch/workbench.hpp"

namespace satkit::test {
namespace {

class CostBench : public Workbench {
 public:
  CostBench() { write("costs/a.wcnf", "h 1 2 0\n3 -1 0\n5 -2 0\n"); }
};

TEST_CASE("only an optimum counts as solved") {
  const CostBench bench;
  const Outcome outcome =
      bench.run("satbatch costs --solver satsolve --solver walksat -o runs.csv");
  CHECK(outcome.status == 0);
  const std::vector<batch::Row> rows = bench.rows();
  REQUIRE(bench.statuses() == "sat+ sat+");
  CHECK((rows[0].cost == "3" && rows[0].is_solved()));
  CHECK((rows[1].cost == "3" && !rows[1].is_solved()));
}

TEST_CASE("a false cost and a false optimum are wrong") {
  const CostBench bench;
  bench.mock("liar", "echo o 2; echo s OPTIMUM FOUND; echo v 10; exit 30");
  bench.mock("hasty", "grep -q '^h' $1 && echo o 5; echo s OPTIMUM FOUND; echo v 01; exit 30");
  bench.mock("mute", "echo o 4; exit 30");
  CHECK_THAT(bench.run("satbatch costs --solver ./liar").err,
             has("given as 2, but the model's is 3"));
  CHECK(bench.run("satbatch costs --solver ./hasty").status == 0);
  const Outcome refuted = bench.run("satbatch costs --solver ./hasty --solver satsolve");
  CHECK(refuted.status == 1);
  CHECK_THAT(refuted.err, has("wrong: it says that 5 is optimal"));
  CHECK_THAT(bench.run("satbatch costs --solver ./hasty --solver ./mute").err,
             has("another run denies that the optimum is 4"));
}

}  // namespace
}  // namespace satkit::test
