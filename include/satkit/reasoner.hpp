#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/count.hpp"
#include "satkit/error.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/read.hpp"
#include "satkit/resolution.hpp"
#include "satkit/result.hpp"

namespace satkit {

/// What is assumed beside a KB, to see whether they have a model together.
enum class Hypothesis { none, negated_query, query };

/// A derivation of the empty clause by resolution.
struct Refutation {
  enum class Ending { complete, too_large, stopped };

  Ending ending = Ending::stopped;
  /// The given clauses, then the resolvents; none unless it is complete. A given step's `source` is
  /// the index of its sentence, or the KB's `sentence_count()` for the hypothesis.
  std::vector<ResolutionStep> steps;
  /// How many steps it has, also if it is too large; 0 if the search did not get to its end.
  std::uint64_t length = 0;
  Symbols symbols = {};  ///< Of the steps: the KB's, then those of the hypothesis.
};

/// Sentences of a KB that are enough for some conclusion.
struct Reason {
  std::vector<std::size_t> sentences;  ///< Their indices, ascending.
  /// Whether each is known to be needed. It is, unless the limits were reached first.
  bool minimal = false;
  /// If a cardinality or parity argument shows that they are enough, that argument in a line.
  std::string argument = {};
  Hypothesis hypothesis = Hypothesis::none;   ///< What they have no model together with.
  std::optional<Refutation> refutation = {};  ///< With `ReasonerOptions::steps`.
};

struct Explanation : Entailment {
  /// Why an entailed query holds, or why a refuted one cannot.
  std::optional<Reason> reason;
};

struct Diagnosis : Result {
  /// Sentences that cannot all hold; there exactly when the status is `unsat`.
  std::optional<Reason> clash;
};

struct Facts : Result {
  /// The entailed literals over the user's symbols, in the order of output. There are none for a KB
  /// without a model, which entails everything.
  std::vector<Literal> literals;
  /// False if the limits were reached first, so that there may be more.
  bool complete = false;
};

/// How verdicts and models are found. All but the first are the textbook's.
enum class ReasoningMethod { cdcl, dpll, table, resolution, elimination, chaining };

struct ReasonerOptions {
  unsigned threads = 1;  ///< For hard questions; 0 is all cores.
  /// With `chaining`, the constructor and questions throw `Error` unless the KB is Horn. With
  /// `resolution` and `elimination`, an unknown answer within the limits means that `max_literals`
  /// was passed.
  ReasoningMethod method = ReasoningMethod::cdcl;
  /// Spell out each reason as a refutation, within `resolution.max_literals`.
  bool steps = false;
  ResolutionOptions resolution = {};
  ChainingOptions chaining = {};
  /// Hears of each problem before the observers of those two do. A hypothesis is its last sentence.
  std::function<void(const KB&, Hypothesis)> on_problem = {};
};

struct ParsedFormula {
  Formula formula;
  /// Those that the KB lacks. They stand for the variables after the KB's, in this order.
  std::vector<std::string> new_names;
  std::vector<Diagnostic> warnings;
};

/// A KB to tell and ask. One incremental solver takes all questions, and hands hard ones to the
/// engines of `solve`.
///
/// Text is one formula in any spelling; if it is malformed, `InputError` is thrown and nothing
/// changes. A query may use symbols that the KB lacks, and does not add them.
class Reasoner {
 public:
  explicit Reasoner(KB kb = {});
  /// Throws `Interrupted` if the limits end the check that a KB is Horn.
  Reasoner(KB kb, const ReasonerOptions& options, const Limits& limits = {});
  Reasoner(Reasoner&&) noexcept;
  Reasoner& operator=(Reasoner&&) noexcept;
  ~Reasoner();

  const KB& kb() const;
  /// What `ask` and `why` make of a text.
  ParsedFormula parse(std::string_view text) const;
  /// The index of the last sentence that is spelled like this one.
  std::optional<std::size_t> find(std::string_view sentence) const;

  void tell(std::string_view sentence);
  /// The same, with the warnings. If it throws, the KB is as it was.
  std::vector<Diagnostic> tell(std::string_view sentence, const TellOptions& options,
                               const Limits& limits = {});
  void tell(Formula sentence);
  /// Tells each sentence of `other` that is not here yet. Symbols of one name, or alias, are the
  /// same.
  void tell(const KB& other);
  /// Removes the sentence with this index, and the named symbols that only it has. Later sentences
  /// and variables move up.
  void retract(std::size_t sentence);

  Entailment ask(std::string_view query, const Limits& limits = {});
  Entailment ask(const Formula& query, const Limits& limits = {});
  Explanation why(std::string_view query, const Limits& limits = {});
  Explanation why(const Formula& query, const Limits& limits = {});
  /// A model of the KB, or why it has none.
  Diagnosis why(const Limits& limits = {});

  Result model(const Limits& limits = {});
  Facts facts(const Limits& limits = {});
  CountResult count(const Limits& limits = {}) const;

  /// Tells the sentences of a file in any format.
  void load(const std::string& path);
  /// Writes one sentence a line. The file appears whole or not at all.
  void save(const std::string& path) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace satkit
