// Formulas, clauses and KBs on one line, for people.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <fmt/format.h>

#include "core/repeating_calls.hpp"
#include "core/statements.hpp"
#include "core/text/quoting.hpp"
#include "core/total_range.hpp"
#include "satkit/kb.hpp"

namespace satkit {
namespace {

using Node = Formula::Node;

struct Notation {
  int tightness;
  std::string_view sign;
};

constexpr int tightest = 6;

Notation notation_of(Connective connective) {
  switch (connective) {
    case Connective::equivalence:
      return {1, " <=> "};
    case Connective::implication:
      return {2, " => "};
    case Connective::disjunction:
      return {3, " | "};
    case Connective::exclusive_or:
      return {4, " xor "};
    case Connective::conjunction:
      return {5, " & "};
    case Connective::sum:  // It binds tighter, but `a & sum(b) <= 1 | c` is hard to read.
      return {3, ""};
    default:
      return {tightest, ""};
  }
}

std::string_view call_name(Connective connective) {
  if (connective == Connective::exactly) return "exactly";
  return connective == Connective::at_most ? "atmost" : "atleast";
}

// In the order of `SumComparison`.
constexpr std::array comparison_signs{"<=", "<", ">=", ">", "==", "!="};

std::string decimal_text(std::int64_t number, unsigned places) {
  std::string digits = fmt::format("{:0{}}", std::abs(number), places + 1);
  if (places != 0) digits.insert(digits.size() - places, 1, '.');
  return number < 0 ? '-' + digits : digits;
}

// In a call or a list, `1,2` would be two names.
std::string among_commas(std::string spelling) {
  const std::size_t end = spelling.find_first_not_of("0123456789");
  return end != spelling.npos && spelling[end] == ',' ? in_quotes(spelling) : std::move(spelling);
}

class FormulaPrinter {
 public:
  FormulaPrinter(const Formula& formula, const Symbols& symbols)
      : formula_(formula), symbols_(symbols), calls_(formula) {}

  std::string print() && {
    push(formula_.root(), 0);
    while (!pending_.empty()) {
      const auto next = pending_.back();
      pending_.pop_back();
      if (const Node* node = std::get_if<Node>(&next)) {
        expand(*node);
      } else {
        const std::string_view piece = std::get<std::string_view>(next);
        open_calls_ -= piece.empty() ? 1 : 0;
        text_ += piece;
      }
    }
    return std::move(text_);
  }

  // An "and" or "or" of one operand is that operand.
  Node unwrapped(Node node) const {
    while (formula_.connective(node) != Connective::negation &&
           !is_bound(formula_.connective(node)) && formula_.operands(node).size() == 1) {
      node = formula_.operands(node).front();
    }
    return node;
  }

 private:
  // Brackets the node unless it binds tighter than its surroundings.
  void push(Node node, int surrounding_tightness) {
    node = unwrapped(node);
    const Connective connective = formula_.connective(node);
    const bool has_signs = connective == Connective::sum ||
                           (formula_.operands(node).size() > 1 && !is_cardinality(connective));
    const bool bracketed =
        has_signs && notation_of(connective).tightness <= surrounding_tightness && !calls_.at(node);
    if (bracketed) pending_.emplace_back(")");
    pending_.emplace_back(node);
    if (bracketed) pending_.emplace_back("(");
  }

  void expand(Node node) {
    const Connective connective = formula_.connective(node);
    const std::span<const Node> operands = formula_.operands(node);
    if (connective == Connective::symbol) {
      const std::string name = spelling_of(formula_.variable(node), symbols_);
      text_ += open_calls_ != 0 ? among_commas(name) : name;
    } else if (is_cardinality(connective)) {
      expand_call(fmt::format("{}({}, ", call_name(connective), formula_.bound(node)), operands);
    } else if (connective == Connective::sum) {
      expand_sum(formula_.sum(node), operands);
    } else if (const auto call = calls_.at(node)) {
      expand_call(fmt::format("{}(", call->name), call->items);
    } else if (operands.empty()) {
      const bool value =
          connective == Connective::constant_true || connective == Connective::conjunction;
      text_ += value ? "true" : "false";
    } else if (connective == Connective::negation) {
      text_ += '~';
      push(operands.front(), tightest);
    } else {
      const Notation notation = notation_of(connective);
      // `(a & b) | c` needs no brackets, but is misread without them.
      const int tightness = connective == Connective::disjunction ? tightest : notation.tightness;
      for (std::size_t position = operands.size(); position-- > 0;) {
        push(operands[position], tightness);
        if (position != 0) pending_.emplace_back(notation.sign);
      }
    }
  }

  void expand_call(std::string_view start, std::span<const Node> items) {
    // A call that holds only numbers would read back as a symbol.
    const bool is_listed = items.empty() || starts_with_digit(items.front());
    text_.append(start).append(is_listed ? "[" : "");
    ++open_calls_;
    pending_.emplace_back("");  // Marks the call's end.
    pending_.emplace_back(is_listed ? "])" : ")");
    for (std::size_t position = items.size(); position-- > 0;) {
      push(items[position], 0);
      if (position != 0) pending_.emplace_back(", ");
    }
  }

  void expand_sum(const WeightedSum& sum, std::span<const Node> items) {
    const auto push_text = [this](std::string text) {
      pending_.emplace_back(std::string_view(pieces_.emplace_back(std::move(text))));
    };
    text_ += "sum(";
    ++open_calls_;
    pending_.emplace_back("");
    push_text(fmt::format(") {} {}", comparison_signs[static_cast<std::size_t>(sum.comparison)],
                          decimal_text(sum.bound, sum.decimal_places)));
    for (std::size_t position = items.size(); position-- > 0;) {
      const Node item = unwrapped(items[position]);
      if (formula_.connective(item) == Connective::symbol) {
        push_text(spelling_in_sum(formula_.variable(item), symbols_));
      } else {
        push(item, tightest);
      }
      const std::string weight = decimal_text(sum.weights[position], sum.decimal_places);
      if (weight != "1") push_text(weight + '*');
      if (position != 0) pending_.emplace_back(", ");
    }
  }

  bool starts_with_digit(Node node) const {
    if (formula_.connective(node) != Connective::symbol) return false;
    const char first = symbols_.name(formula_.variable(node)).front();
    return first >= '0' && first <= '9';
  }

  const Formula& formula_;
  const Symbols& symbols_;
  RepeatingCalls calls_;
  std::size_t open_calls_ = 0;
  std::vector<std::variant<Node, std::string_view>> pending_;  // The next to print is last.
  std::deque<std::string> pieces_;                             // Of those that are worked out.
  std::string text_;
};

std::string operand_text(const Objective::Term& term, const Symbols& symbols) {
  const Formula formula = term.to_formula();
  FormulaPrinter printer(formula, symbols);
  const std::optional<Literal> literal = formula.as_literal(printer.unwrapped(formula.root()));
  if (!literal) return '(' + std::move(printer).print() + ')';
  return (literal->is_negative() ? "~" : "") + spelling_in_sum(literal->variable(), symbols);
}

}  // namespace

std::string to_string(const Formula& formula, const Symbols& symbols) {
  return FormulaPrinter(formula, symbols).print();
}

std::string to_string(ClauseView clause, const Symbols& symbols) {
  std::string text = "[";
  for (const Literal literal : clause) {
    if (text.size() > 1) text += ", ";
    if (literal.is_negative()) text += '-';
    text += among_commas(spelling_of(literal.variable(), symbols));
  }
  return text + ']';
}

std::string to_string(const Sentence& sentence, const KB& kb) {
  if (sentence.formula != nullptr) return to_string(*sentence.formula, kb.symbols());
  return to_string(Formula(kb[sentence.first_clause]), kb.symbols());
}

std::vector<std::string> to_statements(const Objective& objective, const Symbols& symbols) {
  std::vector<std::string> statements;
  const Cost constant = objective.constant();
  if (objective.kind() == Objective::Kind::wishes) {
    for (std::size_t index = 0; index < objective.size(); ++index) {
      const Objective::Term term = objective[index];
      statements.push_back(fmt::format("prefer {}: {}", objective.to_string(term.weight),
                                       to_string(term.to_formula(), symbols)));
    }
    if (constant != 0)
      statements.push_back(fmt::format("prefer {}: false", objective.to_string(constant)));
    return statements;
  }
  std::string text = objective.kind() == Objective::Kind::minimize ? "minimize" : "maximize";
  text += objective.size() == 0 ? " sum(false" : " sum(";
  for (std::size_t index = 0; index < objective.size(); ++index) {
    const Objective::Term term = objective[index];
    text += fmt::format("{}{}*{}", index == 0 ? "" : ", ", objective.to_string(term.weight),
                        operand_text(term, symbols));
  }
  text += ')';
  if (constant != 0) {
    text += constant < 0 ? " - " : " + ";
    text += objective.to_string(constant < 0 ? -constant : constant);
  }
  return {text};
}

std::vector<std::string> statements_of(const KB& kb) {
  std::vector<std::string> statements;
  std::size_t next = 0;
  const auto add_up_to = [&](std::size_t end) {
    for (; next < end; ++next) statements.push_back(to_string(kb.sentence(next), kb));
  };
  for (const Passage& passage : kb.passages()) {
    add_up_to(passage.first_sentence);
    statements.push_back(passage.text);
    next = passage.end_sentence;
  }
  add_up_to(kb.sentence_count());
  for (const Objective& objective : kb.objectives()) {
    std::ranges::move(to_statements(objective, kb.symbols()), std::back_inserter(statements));
  }
  return statements;
}

std::string to_string(const KB& kb) {
  std::string text;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    if (index != 0) text += kb.has_formulas() ? "; " : ", ";
    text +=
        kb.has_formulas() ? to_string(kb.sentence(index), kb) : to_string(kb[index], kb.symbols());
  }
  return kb.has_formulas() ? text : '[' + text + ']';
}

}  // namespace satkit
