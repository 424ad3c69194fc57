#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "satkit/clause.hpp"
#include "satkit/error.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// A substitution that turns each model in which a clause is false into one in which it is true.
/// It always makes the clause's first literal true, and names no variable twice.
struct Witness {
  ClauseView made_true;
  /// The first of each pair takes the value that the second had.
  std::span<const std::pair<Literal, Literal>> replaced;
};

/// Receives the steps of a DRAT proof as a solver takes them.
class ProofObserver {
 public:
  virtual ~ProofObserver() = default;

  /// The clause follows by unit propagation, or is a RAT on its first literal. It may use
  /// variables that the KB lacks. The empty clause ends a refutation.
  virtual void add(ClauseView clause) = 0;
  virtual void remove(ClauseView clause) = 0;

  /// Whether the proof may be SR (substitution redundancy), which lets a solver break symmetries.
  virtual bool takes_witnesses() const { return false; }
  /// A step of SR. With the clause false, unit propagation shows what the witness makes of each
  /// clause so far.
  virtual void add_with_witness(ClauseView /*clause*/, const Witness& /*witness*/) {
    throw Error("this proof takes no witnesses");
  }
};

/// `text` and `binary` are DRAT, `lrat` is trimmed and has hints, and `sr` may have witnesses.
enum class ProofFormat { text, binary, lrat, sr };

struct ProofWriterOptions {
  ProofFormat format = ProofFormat::text;
  /// Receives the proof piece by piece. May be empty, if only the core is wanted.
  std::function<void(std::string_view)> sink;
  bool wants_core = false;
};

struct WrittenProof {
  std::uint64_t lemmas = 0;       ///< The clauses that the solver added, before any trimming.
  std::vector<std::size_t> core;  ///< If wanted, the indices of the KB's clauses that it uses.
};

/// Writes the steps that it observes. For LRAT or a core, they are kept in memory until `finish`.
class ProofWriter final : public ProofObserver {
 public:
  /// The KB must outlive it. This and `finish` throw `Interrupted` when the limits are reached.
  ProofWriter(const KB& kb, ProofWriterOptions options, const Limits& limits = {});
  ~ProofWriter() override;

  void add(ClauseView clause) override;
  void remove(ClauseView clause) override;
  /// Never with a core, which symmetry would swell to all that it moves.
  bool takes_witnesses() const override;
  void add_with_witness(ClauseView clause, const Witness& witness) override;

  /// Call once, after a refutation; only then has the sink all of it.
  WrittenProof finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

enum class ProofSystem { drat, sr, lrat };

struct ProofCheckOptions {
  /// Check also the steps that the refutation does not need.
  bool every_step = false;
  std::optional<ProofSystem> system = {};  ///< Without it, the content decides.
  bool wants_core = false;
  /// Receives a verified DRAT proof, trimmed, as LRAT. With another system that is an `Error`.
  std::function<void(std::string_view)> lrat = {};
};

struct ProofCheck {
  enum class Outcome {
    verified,      ///< The KB has no model.
    invalid_step,  ///< A clause that was added is not shown to be redundant.
    incomplete,    ///< The steps reach no contradiction.
    malformed,     ///< The file is no proof, or ends within a step.
  };

  struct Statistics {
    std::size_t steps = 0;
    std::size_t checked_steps = 0;
    std::size_t rat_steps = 0;            ///< Checked steps that needed more than propagation.
    std::size_t core_clauses = 0;         ///< Clauses of the KB that the checked steps used.
    std::size_t unit_deletions = 0;       ///< Passed over, as the clause had become a unit.
    std::size_t unmatched_deletions = 0;  ///< Passed over, as there was no such clause.
    std::size_t sr_steps = 0;             ///< Checked steps that needed their witness.
  };

  Outcome outcome = Outcome::incomplete;
  std::size_t step = 0;  ///< The step at fault, from 1; deletions count too.
  std::size_t line = 0;  ///< Its line, in a text file.
  std::string cause;     ///< Why the proof is not verified, in words.
  Statistics statistics;
  ProofSystem system = ProofSystem::drat;  ///< What the proof was read as.
  /// If wanted and verified, the indices of the KB's clauses that the proof uses.
  std::vector<std::size_t> core = {};

  bool verified() const { return outcome == Outcome::verified; }
};

/// Checks a DRAT, LRAT or SR proof, text or binary, compressed or not; "-" is standard input.
/// Throws `InputError` for a file that is unreadable or in another format, such as FRAT, and
/// `Interrupted` when the limits are reached.
ProofCheck check_proof(const KB& kb, const std::string& path, const ProofCheckOptions& options = {},
                       const Limits& limits = {});

}  // namespace satkit
