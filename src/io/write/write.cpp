// The writers, and what makes their text read back: fit names, and notes where they are needed.

#include "satkit/write.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/repeating_calls.hpp"
#include "core/statements.hpp"
#include "core/text/characters.hpp"
#include "core/text/quoting.hpp"
#include "io/read/lexer.hpp"
#include "io/read/notes.hpp"
#include "io/write/costs.hpp"
#include "io/write/statements.hpp"
#include "logic/bounds/bounds.hpp"
#include "satkit/normal_forms.hpp"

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

std::string type_of_count(const CountingRules& rules) {
  return fmt::format("{}{}mc", rules.projection ? "p" : "", rules.weights ? "w" : "");
}

void write_counting_comments(const CountingRules& rules, TextBuffer& out) {
  if (rules.empty()) return;
  out << "c t " << type_of_count(rules) << "\n";
  if (rules.projection) {
    out << "c p show ";
    for (const Variable variable : *rules.projection)
      out << fmt::format("{} ", Literal(variable).to_dimacs());
    out << "0\n";
  }
  for (const auto& [literal, weight] : rules.weights.value_or(std::vector<LiteralWeight>())) {
    out << fmt::format("c p weight {} {} 0\n", literal.to_dimacs(), weight);
  }
  if (!rules.factor.empty()) out << "c MUST MULTIPLY BY " << rules.factor << " 0\n";
}

void write_dimacs(const KB& kb, TextBuffer& out) {
  out << fmt::format("p cnf {} {}\n", kb.variable_count(), kb.clause_count());
  write_counting_comments(kb.symbols().counting(), out);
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
      out << spelling_of(literal, kb.symbols()) << (&literal == &clause.back() ? "\n" : " ");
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
  const RepeatingCalls calls(formula);
  std::deque<std::vector<Formula::Node>> items;  // Of those calls.
  const auto start = [&](Formula::Node node) {
    const Connective connective = formula.connective(node);
    if (connective == Connective::symbol) {
      out << spelling_of(formula.variable(node), symbols);
    } else if (connective < Connective::symbol) {
      out << (connective == Connective::constant_true ? "true" : "false");
    } else if (auto call = calls.at(node)) {
      out << "(" << call->name;
      unwritten.emplace_back(items.emplace_back(std::move(call->items)));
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
      write_sexpr(eliminate_bounds(*sentence.formula, Spelling::for_print), kb.symbols(), out);
    } else {
      write_sexpr(Formula(kb[sentence.first_clause]), kb.symbols(), out);
    }
    out << "\n";
  }
  if (format != InputFormat::infix) return;
  for (const Objective& objective : kb.objectives()) {
    for (const std::string& line : to_statements(objective, kb.symbols())) out << line << "\n";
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
    case InputFormat::wcnf:
    case InputFormat::opb:
      break;  // Their bodies need more than the KB.
  }
}

// A larger text always gets its notes, as trying it without would take too long.
constexpr double largest_trial = 100'000;

// Quotes take any name but one with a line's end, or with a character that reading turns into
// another.
bool survives_decoding(const std::string& name) {
  if (std::ranges::all_of(name, [](char byte) { return byte >= ' ' && is_ascii(byte); }))
    return true;
  if (name.find_first_of(std::string_view("\n\0", 2)) != name.npos) return false;
  const Limits none;
  const std::string quoted = in_quotes(name);
  ByteStream stream(quoted, "", none);
  return read_text(stream, none).view() == quoted;
}

// A note takes any word as it is.
std::string noted(const std::string& name) {
  return name.find_first_of(" \t\f\v\"") == name.npos ? name : in_quotes(name);
}

// Returns how many symbols and constants it has in print.
double require_writable(const Formula& formula) {
  const double size = RepeatingCalls(formula).printed_size();
  if (size <= static_cast<double>(formula.size() + max_normal_form_literals)) return size;
  throw TooLarge(
      fmt::format("the formula grows past the limit of {} literals", max_normal_form_literals));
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

std::optional<KB> copy_that_shows_aliases(const KB& kb, InputFormat format) {
  const Symbols& symbols = kb.symbols();
  if (format == InputFormat::dimacs || !symbols.has_aliases() || symbols.shows_aliases())
    return std::nullopt;
  KB copy = kb;
  copy.symbols().show_aliases();
  return copy;
}

class KbWriter {
 public:
  KbWriter(const KB& kb, InputFormat format)
      : copy_(copy_that_shows_aliases(kb, format)),
        kb_(copy_ ? *copy_ : kb),
        format_(format),
        first_named_(kb.symbols().numbered_count()) {
    for (std::uint32_t index = 0; kb.symbols().has_aliases() && index < first_named_; ++index) {
      if (!kb.symbols().alias(Variable(index)).empty()) aliased_.emplace_back(index);
    }
    for (std::size_t index = first_named_; index < kb.variable_count(); ++index) {
      named_.emplace_back(static_cast<std::uint32_t>(index));
    }
    require_fit_names();
    survey();
  }

  void write_dimacs_comments(TextBuffer& out) const {
    write_dimacs_notes(out);
    write_name_comments(out);
  }

  void write(TextBuffer& out) const {
    if (format_ == InputFormat::dimacs) {
      write_dimacs_comments(out);
    } else if (size_ > largest_trial || has_side_notes() || !reads_back(body_of(kb_))) {
      write_notes(out);
    }
    write_body(kb_, format_, out);
  }

  // Whether there was a way to.
  bool write_statements(TextBuffer& out) const {
    std::string body;
    for (const std::string& statement : statements_of(kb_)) body.append(statement).append("\n");
    body += supplied_lets(kb_.symbols());
    if (has_side_notes() || !reads_back(body)) {
      body.insert(0, text_of([this](TextBuffer& to) { write_notes(to); }));
      if (!reads_back(body, Warnings::allowed)) return false;
    }
    out << body;
    return true;
  }

 private:
  enum class Warnings { refused, allowed };

  bool has_side_notes() const { return !aliased_.empty() || !kb_.symbols().counting().empty(); }

  void require_fit_names() const {
    std::vector<Variable> all = aliased_;
    all.insert(all.end(), named_.begin(), named_.end());
    for (const Variable variable : all) {
      const std::string name = typed_name(kb_.symbols(), variable);
      if (survives_decoding(name)) continue;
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
                     ? require_writable(eliminate_bounds(*sentence.formula, Spelling::for_print))
                     : require_writable(*sentence.formula);
        std::ranges::for_each(sentence.formula->variables(), show);
        continue;
      }
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        size_ += static_cast<double>(kb_[clause].size());
        for (const Literal literal : kb_[clause]) show(literal.variable());
      }
    }
    if (format_ != InputFormat::infix) return;
    for (const Objective& objective : kb_.objectives()) {
      size_ += static_cast<double>(objective.size());
      std::ranges::for_each(objective.variables(), show);
    }
  }

  std::string body_of(const KB& kb) const {
    return text_of([&](TextBuffer& out) { write_body(kb, format_, out); });
  }

  // Without notes, unused symbols and helpers are lost, and names such as `v` or `ASK` misread.
  bool reads_back(const std::string& text, Warnings warnings = Warnings::refused) const {
    try {
      KB read = parse_document(text, "", {.strict = warnings == Warnings::refused}).kb;
      read.symbols().show_aliases();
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
                                noted(kb_.symbols().name(variable))));
    }
  }

  // Other programs know `c 1 Root`, but a short table of those may pass for prose.
  void write_name_comments(TextBuffer& out) const {
    if (aliased_.empty()) return;
    std::string plain;
    std::string stated;
    for (const Variable variable : aliased_) {
      const std::string_view alias = kb_.symbols().alias(variable);
      plain += fmt::format("c {} {}\n", variable.index() + 1, alias);
      stated += fmt::format("c varname {} {}\n", variable.index() + 1, noted(std::string(alias)));
    }
    const Symbols read = parse_kb(fmt::format("{}p cnf {} 0\n", plain, first_named_)).symbols();
    const auto is_kept = [&](Variable variable) {
      return read.alias(variable) == kb_.symbols().alias(variable);
    };
    out << (std::ranges::all_of(aliased_, is_kept) ? plain : stated);
  }

  void write_notes(TextBuffer& out) const {
    const auto note = [&out](std::string_view kind, const auto& value) {
      out << fmt::format("# {} {} {}\n", note_mark, kind, value);
    };
    note("format", to_string(format_));
    if (first_named_ != 0) note("numbers", first_named_);
    const auto name_in_note = [this](Variable variable) {
      return noted(kb_.symbols().name(variable));
    };
    for (const Variable variable : aliased_)
      note("alias", fmt::format("{} {}", variable.index() + 1, name_in_note(variable)));
    const CountingRules& rules = kb_.symbols().counting();
    if (!rules.empty()) note("count", type_of_count(rules));
    for (const Variable variable : rules.projection.value_or(std::vector<Variable>()))
      note("show", name_in_note(variable));
    for (const auto& [literal, weight] : rules.weights.value_or(std::vector<LiteralWeight>())) {
      note(literal.is_positive() ? "weight-true" : "weight-false",
           name_in_note(literal.variable()) + ' ' + weight);
    }
    if (!rules.factor.empty()) note("factor", rules.factor);
    for (const Variable variable : named_) {
      const std::string name = kb_.symbols().name(variable);
      if (kb_.symbols().is_helper(variable)) {
        if (is_shown(variable)) note("helper", name);
      } else if (!is_shown(variable) || name == "1") {
        note("symbol", noted(name));
      }
    }
  }

  std::optional<KB> copy_;
  const KB& kb_;
  InputFormat format_;
  std::size_t first_named_;
  std::vector<Variable> named_;  // The variables that are not just their numbers.
  std::vector<Variable> aliased_;
  std::vector<bool> shown_;
  double size_ = 0;
};

}  // namespace

void write_kb(const KB& kb, InputFormat format, const TextSink& sink) {
  TextBuffer out(sink);
  const TextSink buffered = [&out](std::string_view text) { out << text; };
  if (format == InputFormat::wcnf) {
    const WeightedProblem problem = to_weighted_problem(kb);
    KbWriter(problem.hard, InputFormat::dimacs).write_dimacs_comments(out);
    write_wcnf(problem, kb, buffered);
  } else if (format == InputFormat::opb) {
    write_opb(to_weighted_problem(kb), kb, buffered);
  } else {
    KbWriter(kb, format).write(out);
  }
  out.flush();
}

void write_statements(const KB& kb, const TextSink& sink) {
  TextBuffer out(sink);
  const KbWriter writer(kb, InputFormat::infix);
  if (kb.passages().empty() || !writer.write_statements(out)) writer.write(out);
  out.flush();
}

std::string to_text(const KB& kb, InputFormat format) {
  std::string text;
  write_kb(kb, format, [&text](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace satkit
