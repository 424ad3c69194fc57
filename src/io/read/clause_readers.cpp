// The formats that spell out clauses with names: a clause a line, and lists.

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "io/read/lines.hpp"
#include "io/read/readers.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

// A literal of a clause line or a list, as it is written.
struct WrittenLiteral {
  Token atom;
  bool negated = false;

  bool is(std::string_view name) const { return !negated && atom.text == name; }
};

Formula formula_with_constants(std::span<const WrittenLiteral> literals, KbBuilder& builder) {
  Formula formula;
  std::vector<Formula::Node> disjuncts;
  for (const WrittenLiteral& literal : literals) {
    const Formula::Node atom = builder.add_atom(formula, literal.atom);
    disjuncts.push_back(literal.negated ? formula.add(Connective::negation, {atom}) : atom);
  }
  if (disjuncts.size() != 1) formula.add(Connective::disjunction, disjuncts);
  return formula;
}

// Takes any signs of negation, and an atom.
WrittenLiteral take_literal(Lexer& lexer) {
  WrittenLiteral literal;
  while (lexer.peek().kind == TokenKind::negation) {
    const Token sign = lexer.take();
    if (sign.text == "-" && lexer.peek().at() != sign.after()) {
      lexer.source().fail(sign.at(), "a dash stands apart; to negate a name, it must touch it");
    }
    literal.negated = !literal.negated;
  }
  if (!lexer.peek().is_atom()) lexer.reject(lexer.peek(), "a literal");
  literal.atom = lexer.take();
  return literal;
}

// Adds the clause as one sentence. A 0 after its literals, as in DIMACS, is passed over.
void add_written_clause(std::span<const WrittenLiteral> literals, std::size_t line, Source& source,
                        KbBuilder& builder) {
  if (literals.size() > 1 && literals.back().is("0")) {
    source.warn("closing zero", literals.back().atom.at(),
                "a 0 ends a clause as in DIMACS, and is passed over");
    literals = literals.first(literals.size() - 1);
  }
  bool has_constant = false;
  for (const WrittenLiteral& literal : literals) {
    const std::optional<bool> constant = builder.constant_of(literal.atom);
    if (!constant) continue;
    has_constant = true;
    if (literal.atom.kind != TokenKind::name) continue;
    if (!*constant && literals.size() > 1) {
      source.fail(literal.atom.at(), "a 0 inside a clause could end it, or mean false");
    }
    source.warn("digit constant", literal.atom.at(),
                fmt::format("{} is read as the constant {}", literal.atom.text, *constant));
  }
  builder.set_origin(line);
  if (has_constant) return tell(builder.kb(), formula_with_constants(literals, builder), line);
  Clause clause;
  for (const WrittenLiteral& literal : literals) {
    clause.add(Literal(builder.variable_of(literal.atom), !literal.negated));
  }
  builder.kb().add_clause(clause, line);
}

// Nearly any words make a clause line, so much of what follows looks for text that is none.

using ClauseLine = std::vector<WrittenLiteral>;

constexpr std::string_view function_words =
    "the is are was of to if then that this here it for with we you your my has have will from "
    "please";

// Takes the next line that has literals; false at the end.
bool take_clause_line(Lexer& lexer, ClauseLine& line) {
  line.clear();
  lexer.skip_line_ends();
  while (lexer.peek().kind != TokenKind::end_of_line &&
         lexer.peek().kind != TokenKind::end_of_text) {
    const Token& next = lexer.peek();
    if (next.kind == TokenKind::comma) {
      lexer.source().fail(next.at(),
                          "a comma: only spaces stand between a clause's literals, "
                          "and prose is not read");
    }
    if (!line.empty() && next.at() == line.back().atom.after()) lexer.reject(next, "a space");
    line.push_back(take_literal(lexer));
  }
  return !line.empty();
}

// Whether the word stands between all literals of the line, and nowhere else in it.
bool is_joined_by(const ClauseLine& line, std::string_view word) {
  for (std::size_t position = 0; position < line.size(); ++position) {
    const bool fits =
        position % 2 == 1 ? line[position].is(word) : line[position].atom.text != word;
    if (!fits) return false;
  }
  return line.size() % 2 == 1;
}

// The first `v`, if it stands between all literals of every longer line.
const char* first_joining_v(Lexer lexer) {
  const char* first = nullptr;
  for (ClauseLine line; take_clause_line(lexer, line);) {
    if (!is_joined_by(line, "v")) return nullptr;
    if (line.size() > 1 && first == nullptr) first = line[1].atom.at();
  }
  return first;
}

bool is_capitalised(std::string_view word) {
  return word.size() > 1 && to_lower(word[0]) != word[0] && word[1] >= 'a' && word[1] <= 'z';
}

bool looks_like_prose(const ClauseLine& line) {
  if (line.size() < 3) return false;
  const auto has_sign = [](const WrittenLiteral& literal) {
    return literal.negated && !is_blank(literal.atom.at()[-1]);
  };
  if (std::ranges::any_of(line, has_sign)) return false;
  const auto common = std::ranges::count_if(line, [&line](const WrittenLiteral& literal) {
    // `Will` and `IT` are more likely names, but for the first word.
    const char initial = literal.atom.text.front();
    return (to_lower(initial) == initial || &literal == line.data()) &&
           is_listed_word(literal.atom.text, function_words);
  });
  const bool capitalised = is_capitalised(line.front().atom.text);
  const bool has_full_stop = line.back().atom.text.ends_with('.');
  return common + (capitalised ? 1 : 0) + (has_full_stop ? 1 : 0) >= 2;
}

class ClauseLinesReader {
 public:
  ClauseLinesReader(Lexer lexer, KbBuilder& builder)
      : lexer_(lexer), source_(lexer.source()), builder_(builder) {}

  void read(Certainty certainty) {
    const bool v_is_or = certainty != Certainty::written && reads_v_as_or();
    for (ClauseLine line; take_clause_line(lexer_, line);) {
      if (v_is_or) std::erase_if(line, [](const WrittenLiteral& word) { return word.is("v"); });
      if (certainty == Certainty::guessed) inspect(line);
      add_written_clause(line, line.front().atom.line, source_, builder_);
    }
    warn_of_remarks();
  }

 private:
  // A clause that may be a comment or a title.
  struct Suspect {
    std::size_t clause;
    const char* at;
    bool starts_with_c;
  };

  bool reads_v_as_or() {
    const char* const first = builder_.is_known("v") ? nullptr : first_joining_v(lexer_);
    if (first != nullptr) {
      source_.warn("v", first, "'v' stands between all literals, and is read as OR");
    }
    return first != nullptr;
  }

  void inspect(const ClauseLine& line) {
    const Token& first = line.front().atom;
    const bool is_c_line = line.size() > 1 && (line.front().is("c") || line.front().is("C"));
    if (!is_c_line && looks_like_prose(line)) {
      source_.fail(first.at(),
                   "this line looks like prose; start a comment with '#', or give "
                   "--input-format symbolic if it is a clause");
    }
    for (const WrittenLiteral& literal : line) inspect_word(literal.atom, line.size());
    // Once in a line, the letter may well be a symbol.
    if (line.size() > 3 && (is_joined_by(line, "v") || is_joined_by(line, "V"))) {
      source_.warn("letter as operator", line[1].atom.at(),
                   fmt::format("'{}' is read as a name; write '|' for OR", line[1].atom.text));
    }
    const bool is_title = builder_.kb().sentence_count() == 0 && line.size() > 1 &&
                          is_capitalised(first.text) && !is_capitalised(line[1].atom.text) &&
                          *skip_blanks(next_line(first.at())) == '\n';
    if (is_c_line || is_title) {
      suspects_.push_back({builder_.kb().sentence_count(), first.at(), is_c_line});
    }
  }

  void inspect_word(const Token& word, std::size_t line_size) {
    const auto warn = [&](std::string_view kind, std::string_view remark) {
      source_.warn(kind, word.at(),
                   fmt::format("{} is read as a name{}", quoted_text(word.text), remark));
    };
    if (is_digits(word.text)) {
      if (word.text != "0" && builder_.has_numbers() && builder_.has_words()) {
        warn("mixed names", ", as other names are not numbers");
      }
    } else if (word.text.find_first_not_of("0123456789.,") == word.text.npos &&
               (line_size == 1 || word.text.find('.') != word.text.npos)) {
      warn("number as name", ", not as numbers");
    }
  }

  void warn_of_remarks() {
    if (suspects_.empty()) return;
    const KB& kb = builder_.kb();
    // A word of two comments is still no symbol, so only other lines count.
    std::vector<bool> is_suspect(kb.sentence_count());
    for (const Suspect& suspect : suspects_) is_suspect[suspect.clause] = true;
    std::vector<bool> used(kb.variable_count());
    for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
      for (const Literal literal : literals_of(index)) {
        if (!is_suspect[index] || literal.is_negative()) used[literal.variable().index()] = true;
      }
    }
    const auto is_symbol = [&](Literal literal) {
      return used[literal.variable().index()] ||
             builder_.is_known(kb.symbols().name(literal.variable()));
    };
    for (const Suspect& suspect : suspects_) {
      const ClauseView words = literals_of(suspect.clause);
      const std::size_t skipped = suspect.starts_with_c && !words.empty() ? 1 : 0;
      if (std::ranges::any_of(words.subspan(skipped), is_symbol)) continue;
      source_.warn(
          "remark", suspect.at,
          "this line looks like a comment, but is read as a clause; comments start with '#'");
    }
  }

  ClauseView literals_of(std::size_t index) const {
    const Sentence sentence = builder_.kb().sentence(index);
    if (sentence.first_clause == sentence.end_clause) return {};
    return builder_.kb()[sentence.first_clause];
  }

  Lexer lexer_;
  Source& source_;
  KbBuilder& builder_;
  std::vector<Suspect> suspects_;
};

// Lists are `[[1, 3, -4], [4]]` and `{1, 3, -4}, {4}`: any brackets, with or without the outer
// pair.

void skip_separator(Lexer& lexer) {
  lexer.skip_line_ends();
  lexer.take_if(TokenKind::comma);
  lexer.skip_line_ends();
}

// Whether the bracket ends here; if so, the end is taken.
bool take_closing(Lexer& lexer, const Token& opening) {
  if (lexer.peek().kind == TokenKind::end_of_text) lexer.reject_unclosed(opening);
  if (lexer.peek().kind != TokenKind::closing) return false;
  lexer.require_match(opening, lexer.take());
  return true;
}

void read_listed_clause(Lexer& lexer, KbBuilder& builder) {
  const Token opening = lexer.take();
  if (opening.kind != TokenKind::opening) lexer.reject(opening, "a clause in brackets");
  std::vector<WrittenLiteral> literals;
  for (lexer.skip_line_ends(); !take_closing(lexer, opening); skip_separator(lexer)) {
    literals.push_back(take_literal(lexer));
    if (literals.back().is("v") && literals.size() > 1 && lexer.peek().kind != TokenKind::comma &&
        lexer.peek().kind != TokenKind::closing) {
      lexer.source().fail(literals.back().atom.at(), "'v' is no OR in a list; write a comma");
    }
  }
  add_written_clause(literals, opening.line, lexer.source(), builder);
}

// Whether the first bracket holds clauses rather than literals. The tools print no clauses as `[]`.
bool has_outer_bracket(Lexer lexer) {
  const Token first = lexer.take();
  lexer.skip_line_ends();
  if (first.kind != TokenKind::opening) return false;
  if (!lexer.take_if(TokenKind::closing)) return lexer.peek().kind == TokenKind::opening;
  lexer.skip_line_ends();
  if (lexer.peek().kind != TokenKind::end_of_text) return false;
  if (first.text == "[") return true;
  lexer.source().fail(first.at(), "this could be no clauses or the empty one; write [] or [[]]");
}

}  // namespace

void read_clause_lines(Lexer lexer, KbBuilder& builder, Certainty certainty) {
  ClauseLinesReader(lexer, builder).read(certainty);
}

void read_list(Lexer lexer, KbBuilder& builder) {
  lexer.skip_line_ends();
  if (!has_outer_bracket(lexer)) {
    while (lexer.peek().kind != TokenKind::end_of_text) {
      read_listed_clause(lexer, builder);
      if (lexer.take_if(TokenKind::semicolon)) lexer.skip_line_ends();
      skip_separator(lexer);
    }
    return;
  }
  const Token outer = lexer.take();
  for (lexer.skip_line_ends(); !take_closing(lexer, outer); skip_separator(lexer)) {
    read_listed_clause(lexer, builder);
  }
  lexer.take_if(TokenKind::semicolon);
  lexer.skip_line_ends();
  if (lexer.peek().kind != TokenKind::end_of_text)
    lexer.reject(lexer.peek(), "the end of the text");
}

}  // namespace satkit
