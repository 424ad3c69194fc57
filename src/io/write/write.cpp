// The writers, and what makes their text read back: fit names, and notes where they are needed.

#include "satkit/write.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "core/statements.hpp"
#include "io/bytes/characters.hpp"
#include "io/read/lexer.hpp"
#include "io/read/notes.hpp"
#include "io/write/statements.hpp"
#include "logic/cardinality.hpp"
#include "logic/rewrite.hpp"

namespace satkit {
namespace {

// Gathers small pieces of text into large ones for a sink. `flush` sends the last.
class TextBuffer {
 public:
  explicit TextBuffer(const TextSink& sink) : sink_(sink) {}

  TextBuffer& operator<<(std::string_view piece) {
    text_ += piece;
    if (text_.size() >= piece_size) flush();
    return *this;
  }

  void flush() {
    sink_(text_);
    text_.clear();
  }

 private:
  static constexpr std::size_t piece_size = 1 << 16;

  const TextSink& sink_;
  std::string text_;
};

void write_dimacs(const KB& kb, TextBuffer& out) {
  out << fmt::format("p cnf {} {}\n", kb.variable_count(), kb.clause_count());
  for (const ClauseView clause : kb) {
    for (const Literal literal : clause) {
      const fmt::format_int number(literal.to_dimacs());
      out << std::string_view(number.data(), number.size()) << " ";
    }
    out << "0\n";
  }
}

void write_clause_lines(const KB& kb, TextBuffer& out) {
  if (kb.clause_count() == 0) out << "true\n";
  for (const ClauseView clause : kb) {
    if (clause.empty()) out << "false\n";
    for (const Literal& literal : clause) {
      out << kb.symbols().name(literal) << (&literal == &clause.back() ? "\n" : " ");
    }
  }
}

void write_list(const KB& kb, TextBuffer& out) {
  out << "[";
  for (std::size_t index = 0; index < kb.clause_count(); ++index) {
    out << (index == 0 ? "" : ", ") << to_string(kb[index], kb.symbols());
  }
  out << "]\n";
}

// In the order of `Connective`, from the negation on.
constexpr std::array heads{"(not", "(and", "(or", "(xor", "(implies", "(iff"};

void write_sexpr(const Formula& formula, const Symbols& symbols, TextBuffer& out) {
  std::vector<std::span<const Formula::Node>> unwritten;  // The operands of each open bracket.
  const auto start = [&](Formula::Node node) {
    const Connective connective = formula.connective(node);
    if (connective == Connective::symbol) {
      out << symbols.name(formula.variable(node));
    } else if (connective < Connective::symbol) {
      out << (connective == Connective::constant_true ? "true" : "false");
    } else {
      out << heads[static_cast<std::size_t>(connective) -
                   static_cast<std::size_t>(Connective::negation)];
      unwritten.push_back(formula.operands(node));
    }
  };
  start(formula.root());
  while (!unwritten.empty()) {
    const std::span<const Formula::Node> operands = unwritten.back();
    out << (operands.empty() ? ")" : " ");
    if (operands.empty()) {
      unwritten.pop_back();
    } else {
      unwritten.back() = operands.subspan(1);
      start(operands.front());
    }
  }
}

void write_sentences(const KB& kb, InputFormat format, TextBuffer& out) {
  if (kb.sentence_count() == 0) out << "true\n";
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (format == InputFormat::infix) {
      out << to_string(sentence, kb);
    } else if (sentence.formula != nullptr) {
      write_sexpr(eliminate_cardinality(*sentence.formula), kb.symbols(), out);
    } else {
      write_sexpr(Formula(kb[sentence.first_clause]), kb.symbols(), out);
    }
    out << "\n";
  }
}

// The KB's clauses or sentences, without notes. The names must be fit for the format.
void write_body(const KB& kb, InputFormat format, TextBuffer& out) {
  switch (format) {
    case InputFormat::dimacs:
      return write_dimacs(kb, out);
    case InputFormat::symbolic:
      return write_clause_lines(kb, out);
    case InputFormat::list:
      return write_list(kb, out);
    case InputFormat::infix:
    case InputFormat::sexpr:
      return write_sentences(kb, format, out);
  }
}

// A larger text always gets its notes, as trying it without would take too long.
constexpr double largest_trial = 100'000;

// A note takes any word that decoding leaves alone.
bool fits_note(const std::string& name) {
  for (const char* at = name.c_str(); at < name.c_str() + name.size();) {
    const auto [code, size] = character_at(at);
    if (!(code > ' ' && code < 0x7F) && !is_name_character(code)) return false;
    at += size;
  }
  return true;
}

template <typename Write>
std::string text_of(Write write) {
  std::string text;
  const TextSink sink = [&text](std::string_view piece) { text += piece; };
  TextBuffer out(sink);
  write(out);
  out.flush();
  return text;
}

class KbWriter {
 public:
  KbWriter(const KB& kb, InputFormat format)
      : kb_(kb), format_(format), first_named_(kb.symbols().numbered_count()) {
    for (std::size_t index = first_named_; index < kb.variable_count(); ++index) {
      named_.emplace_back(static_cast<std::uint32_t>(index));
    }
    require_fit_names();
    survey();
  }

  void write(TextBuffer& out) const {
    if (format_ == InputFormat::dimacs) {
      write_dimacs_notes(out);
    } else if (size_ > largest_trial || !reads_back(body_of(kb_))) {
      write_notes(out);
    }
    write_body(kb_, format_, out);
  }

  // Whether there was a way to.
  bool write_statements(TextBuffer& out) const {
    std::string body;
    for (const std::string& statement : statements_of(kb_)) body.append(statement).append("\n");
    if (!reads_back(body)) {
      body.insert(0, text_of([this](TextBuffer& to) { write_notes(to); }));
      if (!reads_back(body)) return false;
    }
    out << body;
    return true;
  }

 private:
  void require_fit_names() const {
    for (const Variable variable : named_) {
      const std::string name = kb_.symbols().name(variable);
      const bool fits = format_ == InputFormat::dimacs ? fits_note(name)
                                                       : is_spellable(name, dialect_of(format_));
      if (fits) continue;
      throw Error(fmt::format("the {} format cannot spell the name {}", to_string(format_),
                              quoted_text(name)));
    }
  }

  // Finds how long the body is, and which of the named variables it shows.
  void survey() {
    shown_.resize(named_.size());
    const auto show = [this](Variable variable) {
      if (variable.index() >= first_named_) shown_[variable.index() - first_named_] = true;
    };
    const bool shows_sentences = format_ == InputFormat::infix || format_ == InputFormat::sexpr;
    for (std::size_t index = 0; index < kb_.sentence_count(); ++index) {
      const Sentence sentence = kb_.sentence(index);
      if (sentence.formula != nullptr && shows_sentences) {
        size_ += format_ == InputFormat::sexpr
                     ? require_printable(eliminate_cardinality(*sentence.formula))
                     : require_printable(*sentence.formula);
        std::ranges::for_each(sentence.formula->variables(), show);
        continue;
      }
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        size_ += static_cast<double>(kb_[clause].size());
        for (const Literal literal : kb_[clause]) show(literal.variable());
      }
    }
  }

  std::string body_of(const KB& kb) const {
    return text_of([&](TextBuffer& out) { write_body(kb, format_, out); });
  }

  // Without notes, unused symbols and helpers are lost, and names such as `v` or `ASK` misread.
  bool reads_back(const std::string& text) const {
    try {
      const KB read = parse_document(text, "", {.strict = true}).kb;
      return read.symbols().user_count() == kb_.symbols().user_count() &&
             std::ranges::all_of(named_,
                                 [&](Variable variable) { return keeps(read, variable); }) &&
             body_of(read) == body_of(kb_);
    } catch (const InputError&) {
      return false;
    }
  }

  bool keeps(const KB& read, Variable variable) const {
    if (kb_.symbols().is_helper(variable)) return !is_shown(variable);
    return read.symbols().find(kb_.symbols().name(variable)).has_value();
  }

  bool is_shown(Variable variable) const { return shown_[variable.index() - first_named_]; }

  void write_dimacs_notes(TextBuffer& out) const {
    for (const Variable variable : named_) {
      const std::uint32_t number = variable.index() + 1;
      out << (kb_.symbols().is_helper(variable)
                  ? fmt::format("c {} helper {}\n", note_mark, number)
                  : fmt::format("c {} symbol {} {}\n", note_mark, number,
                                kb_.symbols().name(variable)));
    }
  }

  void write_notes(TextBuffer& out) const {
    const auto note = [&out](std::string_view kind, const auto& value) {
      out << fmt::format("# {} {} {}\n", note_mark, kind, value);
    };
    note("format", to_string(format_));
    if (first_named_ != 0) note("numbers", first_named_);
    for (const Variable variable : named_) {
      const std::string name = kb_.symbols().name(variable);
      if (kb_.symbols().is_helper(variable)) {
        if (is_shown(variable)) note("helper", name);
      } else if (!is_shown(variable) || name == "1") {
        note("symbol", name);
      }
    }
  }

  const KB& kb_;
  InputFormat format_;
  std::size_t first_named_;
  std::vector<Variable> named_;  // The variables that are not just their numbers.
  std::vector<bool> shown_;
  double size_ = 0;
};

}  // namespace

void write_kb(const KB& kb, InputFormat format, const TextSink& sink) {
  TextBuffer out(sink);
  KbWriter(kb, format).write(out);
  out.flush();
}

void write_statements(const KB& kb, const TextSink& sink) {
  TextBuffer out(sink);
  const KbWriter writer(kb, InputFormat::infix);
  if (kb.passages().empty() || !writer.write_statements(out)) writer.write(out);
  out.flush();
}

std::string to_text(const KB& kb, InputFormat format) {
  return text_of([&](TextBuffer& out) { KbWriter(kb, format).write(out); });
}

}  // namespace satkit
