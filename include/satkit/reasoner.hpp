#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/count.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/read.hpp"
#include "satkit/result.hpp"

namespace satkit {

/// Sentences of a KB that are enough for some conclusion.
struct Reason {
  std::vector<std::size_t> sentences;  ///< Their indices, ascending.
  /// Whether each is known to be needed. It is, unless the limits were reached first.
  bool minimal = false;
  /// If a cardinality or parity argument shows that they are enough, that argument in a line.
  std::string argument = {};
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

struct ReasonerOptions {
  unsigned threads = 1;  ///< For hard questions; 0 is all cores.
};

/// A KB to tell and ask. One incremental solver takes all questions, and hands hard ones to the
/// engines of `solve`.
///
/// Text is one formula in any spelling; if it is malformed, `InputError` is thrown and nothing
/// changes. A query may use symbols that the KB lacks, and does not add them.
class Reasoner {
 public:
  explicit Reasoner(KB kb = {});
  Reasoner(KB kb, const ReasonerOptions& options);
  Reasoner(Reasoner&&) noexcept;
  Reasoner& operator=(Reasoner&&) noexcept;
  ~Reasoner();

  const KB& kb() const;

  void tell(std::string_view sentence);
  /// The same, with the warnings. If it throws, the KB is as it was.
  std::vector<Diagnostic> tell(std::string_view sentence, const TellOptions& options,
                               const Limits& limits = {});
  void tell(Formula sentence);
  /// Tells each sentence of `other` that is not here yet. Symbols of one name are the same.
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
