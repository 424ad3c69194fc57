#include <fmt/format.h>

#include "core/text/wording.hpp"
#include "engines/cardinality/cardinality.hpp"
#include "engines/cardinality/stated.hpp"

namespace satkit::cardinality {
namespace {

using wording::list_first;
using wording::listed;
using wording::these;

bool leaves_literals_aside(const Argument& argument, const KB& kb) {
  std::size_t in_clauses = 0;
  for (const std::size_t index : argument.clauses)
    in_clauses += Clause(kb[index]).normalized().size();
  std::size_t in_groups = 0;
  for (const Group& group : argument.groups) in_groups += group.literals.size();
  return in_clauses > in_groups;
}

}  // namespace

std::vector<std::string> explain(const Argument& argument, const KB& kb) {
  std::vector<std::string> lines{
      fmt::format("{} need more than {} {}", these(argument.clauses.size(), "clause"),
                  these(argument.groups.size(), "group"),
                  argument.groups.size() == 1 ? "allows" : "allow"),
      fmt::format("the clauses share no literal, so they need {} true ones:",
                  argument.clauses.size())};
  list_first(argument.clauses, lines, [&](std::size_t index) {
    return fmt::format("clause {}: {}", index + 1, listed(kb[index], " | ", kb.symbols()));
  });
  lines.push_back(fmt::format("all their literals{} lie in groups that allow only {}:",
                              leaves_literals_aside(argument, kb) ? " that can be true" : "",
                              argument.capacity()));
  list_first(argument.groups, lines, [&](const Group& group) {
    return fmt::format("at most {} of {}", group.capacity,
                       listed(Clause(group.literals).normalized(), ", ", kb.symbols()));
  });
  return lines;
}

std::vector<std::string> explain(const StatedArgument& argument, const KB& kb) {
  const auto total_of = [](const std::vector<Quota>& quotas) {
    std::size_t total = 0;
    for (const Quota& quota : quotas) total += quota.count;
    return total;
  };
  const auto list = [&](std::vector<std::string>& lines, const std::vector<Quota>& quotas,
                        std::string_view side) {
    list_first(quotas, lines, [&](const Quota& quota) {
      return fmt::format("at {} {} of {}", side, quota.count,
                         listed(quota.literals, ", ", kb.symbols()));
    });
  };
  const std::size_t cap_count = argument.caps.size();
  std::vector<std::string> lines{
      fmt::format("{} need{} more than {}", these(argument.needs.size(), "sentence"),
                  argument.needs.size() == 1 ? "s" : "",
                  cap_count == 0   ? "the facts allow"
                  : cap_count == 1 ? "this one allows"
                                   : fmt::format("these {} allow", cap_count)),
      fmt::format("with no literal in common, they need {} true ones:", total_of(argument.needs))};
  list(lines, argument.needs, "least");
  const std::size_t outside = argument.uncapped_count;
  lines.push_back(fmt::format("of their literals that can be true, {}these allow only {}:",
                              outside == 0 ? "" : fmt::format("{} are free, and ", outside),
                              total_of(argument.caps)));
  list(lines, argument.caps, "most");
  return lines;
}

}  // namespace satkit::cardinality
