#include "common/generator.hpp"

#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "core/work/pacer.hpp"

namespace satkit::app {
namespace {

void append_dimacs(std::string& text, ClauseView clause) {
  for (const Literal literal : clause) {
    const fmt::format_int number(literal.to_dimacs());
    text.append(number.data(), number.size()) += ' ';
  }
  text += "0\n";
}

void append_symbolic(std::string& text, ClauseView clause, const Problem& problem) {
  for (const Literal literal : clause) {
    if (literal.is_negative()) text += '-';
    text.append(problem.name(literal.variable())) += ' ';
  }
  text.back() = '\n';
}

}  // namespace

void Generator::add_options(CommandLine& command_line) {
  command_line.flag("--symbolic", symbolic, "Write readable names, a clause a line, not DIMACS");
  add_timeout_option(command_line, timeout);
}

void Generator::stream(const Problem& problem, std::string_view title, const Limits& limits,
                       const std::function<void(std::string_view)>& sink) const {
  constexpr std::size_t chunk = 1 << 16;
  std::string text = symbolic ? fmt::format("# {}\n", title)
                              : fmt::format("c {}\np cnf {} {}\n", title, problem.variable_count,
                                            problem.clause_count);
  Pacer pacer(limits);
  std::uint64_t written = 0;
  problem.for_each_clause([&](ClauseView clause) {
    if (pacer.should_stop(clause.size(), {written++, "clauses"})) throw Interrupted();
    if (symbolic) {
      append_symbolic(text, clause, problem);
    } else {
      append_dimacs(text, clause);
    }
    if (text.size() < chunk) return;
    sink(text);
    text.clear();
  });
  sink(text);
}

Exit Generator::print(const Problem& problem, std::string_view title) const {
  return supervise(timeout, [&](const Limits& limits) {
    stream(problem, title, limits, write);
    return Exit::success;
  });
}

}  // namespace satkit::app
