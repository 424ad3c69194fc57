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

/// What a text's statements use, anywhere.
struct Vocabulary {
  std::set<std::string_view> variables;  ///< The names that loops and `let` set.
  std::set<std::string_view> stand_ins;  ///< Those of them that stand as symbols.
  std::set<std::string, std::less<>> words;
  bool has_padded_number = false;
};

/// The loop variables and `let` names at a place in the text.
class Scope {
 public:
  Scope(Source& source, std::shared_ptr<const Definitions> inherited)
      : source_(source), inherited_(std::move(inherited)), definitions_(inherited_) {}

  /// Those of `let` outside of loops. Null if there are none.
  const std::shared_ptr<const Definitions>& definitions() const { return definitions_; }
  bool is_empty() const {
    return locals_.empty() && (!definitions_ || definitions_->entries.empty());
  }
  bool knows(std::string_view name) const { return meaning_of(name).has_value(); }
  /// Whether the text goes on with a lookup: the name of a list or set, and keys that it can take.
  bool starts_lookup(const char* at) const;
  /// Whether it goes on with a set or list: in brackets, or by a name that is not looked up.
  bool starts_set(const char* at) const;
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
  /// Returns what it means. An empty name can never be mentioned.
  Expression add_variable(std::string_view name, Sorts sorts);
  std::size_t variable_count() const;
  std::size_t local_count() const { return locals_.size(); }
  /// Ends all but the first `count` local names.
  void close(std::size_t count) { locals_.resize(count); }

  /// Warns if a name has a loop variable where none is worked out: `x_i` or `P[1]_t`.
  void inspect_name(std::string_view written) const;
  Vocabulary& vocabulary() { return vocabulary_; }

 private:
  struct Local {
    std::string_view name;
    Expression meaning;
    bool is_variable = false;
  };

  void warn_of_hiding(std::string_view name);

  Source& source_;
  std::shared_ptr<const Definitions> inherited_;
  std::shared_ptr<const Definitions> definitions_;
  std::shared_ptr<Definitions> own_definitions_;  // A copy, made at the first change.
  std::vector<Local> locals_;
  std::size_t use_count_ = 0;
  Vocabulary vocabulary_;
};

}  // namespace satkit
