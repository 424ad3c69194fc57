// Reading: 120-queens against CaDiCaL's parser, and each reader at one and ten times a size.

#include <sys/resource.h>

#include <cstdio>
#include <exception>
#include <sstream>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "satkit/error.hpp"
#include "satkit/read.hpp"
#include "support/shell.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace satkit;

// From the line "c parsed 5 clauses in 0.12 seconds process time".
double parse_time_in(const std::string& text) {
  return std::stod(text.substr(text.find(" in ", text.find("c parsed")) + 4));
}

// Each reading is in a fresh process, as a user's is.
void compare_with_cadical(const std::string& self) {
  const test::Shell shell;
  shell.run("gen-nqueens 120 > queens.cnf");
  const auto bytes = static_cast<double>(std::filesystem::file_size(shell.path("queens.cnf")));
  const bool has_peer = test::is_installed("cadical");
  std::vector<double> ours;
  std::vector<double> theirs;
  double peak = 0;
  for (int round = 0; round < 5; ++round) {
    std::istringstream figures(shell.run(fmt::format("'{}' queens.cnf", self)).out);
    if (!(figures >> ours.emplace_back() >> peak)) throw Error("cannot run " + self);
    if (!has_peer) continue;
    theirs.push_back(parse_time_in(shell.run("cadical -c 0 -n queens.cnf").out));
  }
  fmt::print("120-queens, {:.0f} MB: {:.3f} s, peak memory {:.2f} times the file\n", bytes / 1e6,
             test::median(ours), peak / bytes);
  if (!has_peer) return fmt::print("cadical is not on PATH\n");
  fmt::print("CaDiCaL parses it in {:.3f} s: {:.1f} times as long\n", test::median(theirs),
             test::median(theirs) / test::median(ours));
}

struct Shape {
  const char* name;
  const char* start;
  const char* piece;  ///< With the piece's number and the next.
  const char* middle = "";
  const char* closer = "";  ///< Once for each piece.
};

double seconds_to_read(const Shape& shape, int pieces) {
  std::string text = shape.start;
  for (int number = 1; number <= pieces; ++number) {
    text += fmt::format(fmt::runtime(shape.piece), number, number + 1);
  }
  text += shape.middle;
  for (int number = 1; number <= pieces; ++number) text += shape.closer;
  return test::seconds_of([&] { parse_kb(text); });
}

void measure_growth() {
  fmt::print("\n{:<22}{:>10}{:>12}{:>7}\n", "seconds for", "100,000", "1,000,000", "ratio");
  for (const Shape& shape : std::vector<Shape>{
           {"DIMACS clauses", "", "-{} {} 0\n"},
           {"DIMACS with CRLF", "", "-{} {} 0\r\n"},
           {"clause lines", "", "-x{} x{}\n"},
           {"one long clause", "", "x{} "},
           {"list", "[", "[-x{}, x{}], ", "[a]]"},
           {"implications", "", "x{} => x{}\n"},
           {"S-expressions", "", "(implies x{} x{})\n"},
           {"cubes of a DNF", "a", " | x{} & ~x{}"},
           {"nested brackets", "", "x{} & (x{} | ", "a", ")"},
       }) {
    const double small = seconds_to_read(shape, 100'000);
    const double large = seconds_to_read(shape, 1'000'000);
    fmt::print("{:<22}{:>10.3f}{:>12.3f}{:>7.1f}\n", shape.name, small, large, large / small);
  }
}

// Prints the seconds that reading takes, and the process's peak memory in bytes.
void measure_file(const std::string& path) {
  KB kb;
  const double seconds = test::seconds_of([&] { kb = read_kb(path); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{} {}\n", seconds, usage.ru_maxrss * 1024);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc == 2) {
    measure_file(argv[1]);
  } else {
    compare_with_cadical(std::filesystem::absolute(argv[0]));
    measure_growth();
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
