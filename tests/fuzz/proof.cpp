// Reads any bytes as a proof, of a KB without a model and of one with. The second must not pass.
// What passes as DRAT must pass again as the LRAT that is made of it.

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "proof/check/check_proof.hpp"
#include "satkit/error.hpp"
#include "satkit/generate.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace satkit;
  static const KB unsatisfiable = to_kb(pigeonhole(4, 3));
  static const KB satisfiable = to_kb(pigeonhole(3, 3));
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const auto examine = [](const KB& kb, std::string_view proof, const ProofCheckOptions& options) {
    ByteStream bytes(proof, "proof", {});
    return check_proof(kb, bytes, options);
  };
  try {
    for (const ProofSystem system : {ProofSystem::drat, ProofSystem::sr, ProofSystem::lrat}) {
      if (examine(satisfiable, input, {.system = system}).verified()) std::abort();
    }
    const ProofCheck found = examine(unsatisfiable, input, {.wants_core = true});
    if (!found.verified()) {
      if (examine(unsatisfiable, input, {.every_step = true}).verified()) std::abort();
      return 0;
    }
    // No clause of a pigeonhole problem can be spared.
    if (found.core.size() != unsatisfiable.clause_count()) std::abort();
    if (found.system != ProofSystem::drat) return 0;
    std::string lrat;
    examine(unsatisfiable, input, {.lrat = [&](std::string_view text) { lrat += text; }});
    if (!examine(unsatisfiable, lrat, {}).verified()) std::abort();
  } catch (const InputError&) {
    return 0;  // Damaged compression.
  }
  return 0;
}
