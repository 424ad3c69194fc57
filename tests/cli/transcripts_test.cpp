// Runs the `console` blocks of the README and docs/. Each page gets one scratch folder. In the
// output shown, a line `...` stands for any lines, and `...` within a line for any text.

#include <algorithm>
#include <span>
#include <sstream>
#include <vector>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

struct Exchange {
  std::string command;
  Lines shown;
};

std::vector<Exchange> exchanges_in(const std::filesystem::path& page) {
  std::vector<Exchange> exchanges;
  bool is_in_block = false;
  for (const std::string& line : lines_of(read_file(page))) {
    if (line.starts_with("```")) {
      is_in_block = line == "```console";
    } else if (is_in_block && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (is_in_block) {
      REQUIRE_FALSE(exchanges.empty());
      Exchange& last = exchanges.back();
      if (last.command.ends_with('\\')) {
        last.command += '\n' + line;
      } else {
        last.shown.push_back(line);
      }
    }
  }
  return exchanges;
}

bool line_fits(std::string_view shown, std::string_view actual) {
  const std::size_t gap = shown.find("...");
  if (gap == std::string_view::npos) return shown == actual;
  if (!actual.starts_with(shown.substr(0, gap))) return false;
  for (std::size_t rest = gap; rest <= actual.size(); ++rest) {
    if (line_fits(shown.substr(gap + 3), actual.substr(rest))) return true;
  }
  return false;
}

bool lines_fit(std::span<const std::string> shown, std::span<const std::string> actual) {
  if (shown.empty()) return actual.empty();
  if (shown.front() != "...") {
    return !actual.empty() && line_fits(shown.front(), actual.front()) &&
           lines_fit(shown.subspan(1), actual.subspan(1));
  }
  for (std::size_t rest = 0; rest <= actual.size(); ++rest) {
    if (lines_fit(shown.subspan(1), actual.subspan(rest))) return true;
  }
  return false;
}

TEST_CASE("the commands of the manual print what it shows") {
  std::vector<std::filesystem::path> pages{project_root() / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(project_root() / "docs")) {
    if (entry.path().filename() == "batch.md" && !has_satbatch()) continue;
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t count = 0;
  for (const auto& page : pages) {
    const Shell shell;
    for (const Exchange& exchange : exchanges_in(page)) {
      if (exchange.command.starts_with("satbatch") && !has_satbatch()) continue;
      const Outcome outcome = shell.run("{ " + exchange.command + "\n} 2>&1");
      INFO(page.filename() << "\n$ " << exchange.command << '\n' << outcome.out);
      CHECK(lines_fit(exchange.shown, lines_of(outcome.out)));
      if (outcome.status != 0 && outcome.status != 10 && outcome.status != 20 &&
          outcome.status != 30) {
        CHECK(outcome.status == 1);
        CHECK(std::ranges::count(exchange.shown, "...") < std::ssize(exchange.shown));
      }
      ++count;
    }
  }
  CHECK(count > 20);
}

}  // namespace
}  // namespace satkit::test
