#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "satkit/assignment.hpp"
#include "satkit/clause.hpp"
#include "satkit/formula.hpp"
#include "satkit/objective.hpp"
#include "satkit/symbols.hpp"

namespace satkit {

class ClauseSet;

/// The most literals that the clauses of a KB may hold together, and the most clauses.
inline constexpr std::size_t max_literals = 2'000'000'000;

/// One thing that a KB was told. Valid until the KB changes.
struct Sentence {
  std::size_t line = 0;  ///< In its file, from 1; 0 if it came from none.
  /// The sentence as told, or null if it is just the clause `first_clause`.
  const Formula* formula = nullptr;
  /// Its clauses are [first_clause, end_clause). Helpers made for them occur in no other sentence.
  std::size_t first_clause = 0;
  std::size_t end_clause = 0;
};

/// A `let`, or a statement with loops or `let` names, as it was written.
struct Passage {
  std::string text;
  /// It gave the sentences [first_sentence, end_sentence).
  std::size_t first_sentence = 0;
  std::size_t end_sentence = 0;
};

/// A knowledge base: sentences, the clauses that encode them, and their symbols. Iterating over it
/// gives the clauses exactly as told, so they may be empty, tautologous or repeat a literal.
class KB {
 public:
  class Iterator {
   public:
    using value_type = ClauseView;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    Iterator(const KB* kb, std::size_t index) : kb_(kb), index_(index) {}

    ClauseView operator*() const { return (*kb_)[index_]; }
    Iterator& operator++() {
      ++index_;
      return *this;
    }
    Iterator operator++(int) { return {kb_, index_++}; }
    friend bool operator==(Iterator, Iterator) = default;

   private:
    const KB* kb_ = nullptr;
    std::size_t index_ = 0;
  };

  KB() = default;
  explicit KB(Symbols symbols) : symbols_(std::move(symbols)) {}

  const Symbols& symbols() const { return symbols_; }
  Symbols& symbols() { return symbols_; }

  /// Adds a clause as a sentence. Variables beyond the symbols become numbered symbols.
  void add_clause(ClauseView clause, std::size_t line = 0);
  /// Adds a formula with the clauses that encode it. `tell` works them out and calls this.
  void add_sentence(Formula formula, std::span<const Clause> clauses, std::size_t line = 0);
  void reserve(std::size_t clause_count, std::size_t literal_count);

  /// Holds for the sentences that are added from now on.
  void set_origin(const Origin& origin);
  /// Valid until the KB changes.
  Origin origin(std::size_t sentence) const;
  /// `text` gave the sentences from `first_sentence` to the last. A statement that also gave a wish
  /// or an objective must be no passage: those are shown and saved from their terms.
  void add_passage(std::string text, std::size_t first_sentence);
  /// In the order of their sentences.
  std::span<const Passage> passages() const { return passages_; }

  /// The objective ranks below those so far, and its variables become symbols as a clause's do.
  /// Wishes join those that the KB has, if any, and so may throw as `Objective::add` does.
  void add_objective(Objective objective);
  /// A wish costs its weight where it is false, and is no sentence. All wishes are one objective,
  /// which ranks where the first was added. It has the origin that was last set.
  void add_wish(Objective::Weight weight, Formula wish, std::size_t line = 0);
  /// An earlier one outranks all later ones. Only `optimize` and its kin heed them.
  std::span<const Objective> objectives() const { return objectives_; }
  std::vector<Objective> take_objectives() { return std::exchange(objectives_, {}); }

  /// Helpers included.
  std::size_t variable_count() const { return symbols_.size(); }
  std::size_t clause_count() const { return clause_ends_.size(); }
  std::size_t literal_count() const { return literals_.size(); }
  std::size_t sentence_count() const { return sentence_count_; }
  /// Whether some sentence is more than a clause.
  bool has_formulas() const { return !formulas_.empty(); }

  ClauseView operator[](std::size_t index) const {
    const std::uint32_t start = index == 0 ? 0 : clause_ends_[index - 1];
    return {literals_.data() + start, clause_ends_[index] - start};
  }
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, clause_count()}; }
  Sentence sentence(std::size_t index) const;

  /// The value of the sentences together. Formulas are evaluated as told, without their helpers.
  Truth value(const Assignment& assignment) const;

 private:
  // A formula, or clauses on successive lines: a tidy file of any size needs just one run.
  struct Run {
    std::size_t first_line;
    std::uint32_t first_sentence;
    std::uint32_t first_clause;
    std::uint32_t formula;
  };
  static constexpr std::uint32_t no_formula = UINT32_MAX;
  // Sentences of one origin. Its label and bindings are in `origin_text_`, up to the next one's.
  struct OriginRun {
    std::size_t text_start;
    std::uint32_t label_size;
    std::uint32_t file;
    std::uint32_t first_sentence;
  };

  // A sum has so many clauses that `tell` cannot afford a `Clause` for each.
  friend void tell(KB& kb, Formula formula, std::size_t line);
  void add_encoded(Formula formula, const ClauseSet& clauses, std::size_t line);

  void store(ClauseView clause);
  bool continues_last_run(std::size_t line) const;
  void start_run(std::size_t line, std::uint32_t formula);
  std::size_t end_clause_of(std::size_t run) const;

  Symbols symbols_;
  std::vector<Literal> literals_;
  std::vector<std::uint32_t> clause_ends_;
  std::vector<Formula> formulas_;
  std::vector<Run> runs_;
  std::size_t sentence_count_ = 0;
  std::vector<OriginRun> origins_;
  std::vector<std::string> files_;
  std::string origin_text_;
  std::vector<Passage> passages_;
  std::vector<Objective> objectives_;
};

/// `[1, 3, -4]`, with names where there are any.
std::string to_string(ClauseView clause, const Symbols& symbols);
/// A sentence of `kb` as a formula, such as `a | ~b`.
std::string to_string(const Sentence& sentence, const KB& kb);
/// An objective as statements of the language: one, or one for each wish.
std::vector<std::string> to_statements(const Objective& objective, const Symbols& symbols);
/// The KB on one line: `[[1, 3, -4], [4]]`, or its sentences joined by `;` if it has formulas.
std::string to_string(const KB& kb);

}  // namespace satkit
