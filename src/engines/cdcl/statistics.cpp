#include "engines/cdcl/statistics.hpp"

namespace satkit::cdcl {

std::vector<std::pair<std::string_view, std::uint64_t>> Statistics::named() const {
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

}  // namespace satkit::cdcl
