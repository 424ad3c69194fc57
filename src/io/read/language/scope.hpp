#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/language/expression.hpp"
#include "io/read/source.hpp"

namespace satkit {

/// The words that a text's loops and sets use, anywhere.
struct Vocabulary {
  std::set<std::string, std::less<>> variables;
  std::set<std::string, std::less<>> words;
};

/// The loop variables and `let` names at a place in the text.
class Scope {
 public:
  Scope(Source& source, std::shared_ptr<const Definitions> inherited)
      : source_(source), definitions_(std::move(inherited)) {}

  /// Those of `let` outside of loops. Null if there are none.
  const std::shared_ptr<const Definitions>& definitions() const { return definitions_; }
  bool is_empty() const { return locals_.empty() && !definitions_; }
  bool knows(std::string_view name) const { return meaning_of(name).has_value(); }
  /// Whether some word of the text is a name that it knows.
  bool is_mentioned_in(std::string_view text) const;
  /// What the name stands for, if anything.
  std::optional<Expression> meaning_of(std::string_view name) const;
  /// The same, for a name that is put to use.
  std::optional<Expression> use(std::string_view name);
  std::size_t use_count() const { return use_count_; }

  /// Outside of loops. Fails if the name has another value.
  void define(std::string_view name, Definitions::Entry entry);
  /// Inside a loop, where the name stands for the expression until `close`.
  void add_local(std::string_view name, Expression meaning);
  void add_variable(std::string_view name, bool is_integer);
  std::size_t local_count() const { return locals_.size(); }
  /// Ends all but the first `count` local names.
  void close(std::size_t count);

  /// Notes a symbol such as `x_i`, which is a slip for `x[i]` if nothing else uses `i`.
  void note_stem(std::string_view stem);
  void note_word(std::string_view word) { vocabulary_.words.emplace(word); }
  const Vocabulary& vocabulary() const { return vocabulary_; }

 private:
  struct Local {
    std::string_view name;
    Expression meaning;
    bool is_variable = false;
    bool is_used = false;
    std::string_view stem;  // One that has the name as a part.
  };

  Source& source_;
  std::shared_ptr<const Definitions> definitions_;
  std::shared_ptr<Definitions> own_definitions_;  // A copy, made at the first change.
  std::vector<Local> locals_;
  std::size_t use_count_ = 0;
  Vocabulary vocabulary_;
};

}  // namespace satkit
