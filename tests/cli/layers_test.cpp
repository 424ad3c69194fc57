#include <algorithm>
#include <sstream>
#include <vector>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

TEST_CASE("includes point one way") {
  const std::vector<std::string> layers{"core",  "logic",    "io",      "generate",
                                        "proof", "textbook", "engines", "reason"};
  std::istringstream pairs(run(R"sh(cd "$ROOT/src"; grep -r '^#include "[a-z]*/' . |
      sed -E 's|^\./([a-z]+)/.*"([a-z]+)/.*|\1 \2|' | grep -v satkit | sort -u)sh")
                               .out);
  std::size_t count = 0;
  for (std::string user, used; pairs >> user >> used; ++count) {
    INFO(user << " includes " << used);
    CHECK(std::ranges::find(layers, used) <= std::ranges::find(layers, user));
    CHECK(std::ranges::count(layers, user) == 1);
    CHECK_FALSE(((user == "textbook" || user == "engines") && used == "io"));
  }
  CHECK(count > layers.size());
  CHECK(run(R"sh(grep -rh '^#include "' "$ROOT/include" | grep -v '"satkit/')sh").out.empty());
}

TEST_CASE("the front ends stand on the public API") {
  std::istringstream folders(
      run(R"sh(grep -rhoE '^#include "(io/)?[a-z]+' "$ROOT/apps" | cut -c 11- | sort -u)sh").out);
  std::vector<std::string> of_the_library;
  for (std::string folder; folders >> folder;) {
    if (run(R"(test -d "$ROOT/src/)" + folder + '"').status == 0) of_the_library.push_back(folder);
  }
  CHECK(of_the_library == std::vector<std::string>{"core", "io/bytes"});
}

TEST_CASE("no folder of code holds over 25 files") {
  const Outcome outcome = run(R"sh(cd "$ROOT"
      find include src apps tests -name '*.[ch]pp' | sed 's|/[^/]*$||' | sort | uniq -c |
        awk '$1 > 25 { print } END { if (NR > 0) print "checked" }')sh");
  CHECK(outcome.out == "checked\n");
}

}  // namespace
}  // namespace satkit::test
