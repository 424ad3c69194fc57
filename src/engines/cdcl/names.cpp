// The techniques and the counts, for those who take them by name.

#include <array>

#include "engines/cdcl/statistics.hpp"
#include "satkit/solver.hpp"

namespace satkit {

std::span<const Technique> all_techniques() {
  static constexpr auto techniques = std::to_array<Technique>({
      {"minimize", "drop implied literals from learnt clauses", &Techniques::minimize},
      {"shrink", "replace a level of a learnt clause by one literal", &Techniques::shrink},
      {"chronological", "step back one level instead of jumping far", &Techniques::chronological},
      {"restart", "take back decisions now and then", &Techniques::restart},
      {"reduce", "forget learnt clauses that promise little", &Techniques::reduce},
      {"focused", "search by move-to-front, with rapid restarts", &Techniques::focused},
      {"stable", "search by scores, with rare restarts", &Techniques::stable},
      {"target", "aim at the longest assignment without a conflict", &Techniques::target},
      {"rephase", "reset the saved values now and then", &Techniques::rephase},
      {"walk", "improve the saved values by local search", &Techniques::walk},
      {"lucky", "try a few simple assignments first", &Techniques::lucky},
      {"eliminate", "resolve variables away", &Techniques::eliminate},
      {"gates", "use definitions to eliminate more variables", &Techniques::gates},
      {"subsume", "drop and shorten clauses that hold others", &Techniques::subsume},
      {"vivify", "shorten clauses by propagation", &Techniques::vivify},
      {"probe", "find failed literals", &Techniques::probe},
      {"substitute", "replace equivalent literals by one", &Techniques::substitute},
      {"congruence", "merge gates that have the same inputs", &Techniques::congruence},
      {"sweep", "prove equivalences in small neighbourhoods", &Techniques::sweep},
      {"factor", "add variables that save clauses", &Techniques::factor},
  });
  return techniques;
}

std::vector<std::pair<std::string_view, std::uint64_t>> cdcl::Statistics::named() const {
  return {
      {"ticks", ticks},
      {"search_ticks", search_ticks},
      {"conflicts", conflicts},
      {"decisions", decisions},
      {"propagations", propagations},
      {"restarts", restarts},
      {"reductions", reductions},
      {"mode_switches", mode_switches},
      {"rephasings", rephasings},
      {"walks", walks},
      {"lucky_models", lucky_models},
      {"chronological", chronological},
      {"imported", imported},
      {"minimized", minimized},
      {"shrunk", shrunk},
      {"failed_literals", failed_literals},
      {"subsumed", subsumed},
      {"strengthened", strengthened},
      {"vivified", vivified},
      {"fixed", fixed},
      {"eliminated", eliminated},
      {"eliminated_gates", eliminated_gates},
      {"substituted", substituted},
      {"congruent", congruent},
      {"swept", swept},
      {"factored", factored},
      {"restored", restored},
  };
}

}  // namespace satkit
