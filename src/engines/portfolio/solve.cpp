#include "satkit/solve.hpp"

#include "engines/lookahead/lookahead.hpp"
#include "engines/portfolio/portfolio.hpp"

namespace satkit {

std::string_view to_string(EngineKind engine) {
  switch (engine) {
    case EngineKind::cdcl:
      return "cdcl";
    case EngineKind::lookahead:
      return "lookahead";
    case EngineKind::local:
      return "local";
    case EngineKind::parity:
      return "parity";
    case EngineKind::symmetry:
      return "symmetry";
    case EngineKind::cardinality:
      break;
  }
  return "counting";
}

SolveResult solve(const KB& kb, const SolveOptions& options, const Limits& limits) {
  return portfolio::run(kb, options, limits, options.on_trace);
}

std::vector<std::vector<Literal>> split_into_cubes(const KB& kb, std::size_t count,
                                                   const Limits& limits) {
  return lookahead::split_into_cubes(kb, count, limits);
}

}  // namespace satkit
