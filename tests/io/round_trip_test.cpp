// Seeded properties: what is spelled or written in any way reads back to the same meaning.

#include <array>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "satkit/count.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace {

using namespace satkit;

constexpr std::array all_formats{InputFormat::dimacs, InputFormat::symbolic, InputFormat::infix,
                                 InputFormat::sexpr, InputFormat::list};

std::string one_of(Random& random, const std::vector<std::string>& choices) {
  return choices[random.below(choices.size())];
}

Symbols symbols_of(const std::vector<std::string>& names) {
  Symbols symbols;
  for (const std::string& name : names) symbols.intern(name);
  return symbols;
}

// Prints a formula by the documented precedence, with spellings and layout drawn at random.
struct Speller {
  Random& random;
  const Formula& formula;
  const Symbols& symbols;

  std::string spell(Formula::Node node, int least_tightness = 0) const {
    const auto operands = formula.operands(node);
    switch (formula.connective(node)) {
      case Connective::symbol:
        return symbols.name(formula.variable(node));
      case Connective::constant_true:
        return one_of(random, {"true", "TRUE", "⊤", "1"});
      case Connective::constant_false:
        return one_of(random, {"false", "False", "⊥", "0"});
      case Connective::negation:
        return one_of(random, {"~", "!", "-", "¬", "not ", "NOT "}) + spell(operands[0], 6);
      case Connective::conjunction:
        return join(operands, 5, least_tightness, {"&", "&&", "∧", "/\\", " and ", " AND "});
      case Connective::exclusive_or:
        return join(operands, 4, least_tightness, {"⊕", " xor ", " Xor "});
      case Connective::disjunction:
        return join(operands, 3, least_tightness, {"|", "||", "∨", "\\/", " or "});
      case Connective::implication:
        if (random.chance(0.2)) {
          return '(' + spell(operands[1], 3) + one_of(random, {"<- ", "<=="}) +
                 spell(operands[0], 3) + ')';
        }
        return join(operands, 2, least_tightness, {"=>", "==>", "->", "⇒", "⟹", "→", " implies "});
      default:
        return join(operands, 1, least_tightness, {"<=>", "<->", "⇔", "⟺", "↔", " iff "});
    }
  }

  std::string join(std::span<const Formula::Node> operands, int tightness, int least_tightness,
                   const std::vector<std::string>& signs) const {
    if (operands.empty()) return tightness == 5 ? "true" : "false";
    std::string text;
    for (const Formula::Node& operand : operands) {
      if (!text.empty()) text += gap() + one_of(random, signs) + gap();
      text += spell(operand, &operand == &operands.back() ? tightness : tightness + 1);
    }
    return tightness < least_tightness || random.chance(0.1) ? '(' + text + ')' : text;
  }

  std::string gap() const { return one_of(random, {"", "", " ", "\t", "\n", " # why\r\n"}); }
};

// For each world of `symbols`, whether it extends to a model of the KB, whose symbols may differ.
std::vector<bool> table_of(const KB& kb, const Symbols& symbols) {
  const std::vector<Variable> order = symbols.in_order();
  std::vector<bool> table;
  for (std::uint64_t bits = 0; bits < (std::uint64_t{1} << order.size()); ++bits) {
    KB fixed = kb;
    for (std::size_t place = 0; place < order.size(); ++place) {
      if (const auto variable = kb.symbols().find(symbols.name(order[place]))) {
        fixed.add_clause(Clause{Literal(*variable, (bits >> place & 1) != 0)});
      }
    }
    table.push_back(count_models(fixed).count != "0");
  }
  return table;
}

TEST_CASE("formulas keep their truth tables in every spelling") {
  Random random(1);
  const Symbols symbols = symbols_of({"is-wet?", "P1,2", "at[3,4]", "größe'"});
  for (int round = 0; round < 1500; ++round) {
    const Formula formula = test::random_formula(random, symbols.size(), 1 + random.below(4));
    const std::string text = Speller{random, formula, symbols}.spell(formula.root());
    CAPTURE(text);
    Symbols after = symbols;
    const Formula read = parse_formula(text, after);
    REQUIRE(after.size() == symbols.size());
    for (std::uint64_t bits = 0; bits < 16; ++bits) {
      REQUIRE(read.value(test::world(4, bits)) == formula.value(test::world(4, bits)));
    }
  }
}

TEST_CASE("written KBs keep their symbols and models, whatever their names") {
  Random random(2);
  std::vector<std::string> names{"v", "c",  "p", "cnf", "TELL", "ASK", "1",      "2",
                                 "7", "if", "a", "a.",  "the",  "_h5", "Q(1,2)", "x-1"};
  for (int round = 0; round < 150; ++round) {
    random.shuffle(names);
    KB kb(round % 5 == 0 ? Symbols::numbered(3) : symbols_of({names.begin(), names.begin() + 3}));
    for (std::size_t count = random.below(4); count > 0; --count) {
      if (round % 2 == 0) {
        tell(kb, test::random_formula(random, 3, random.below(6)));
      } else {
        kb.add_clause(test::random_kb(random, {3, 1, 0, 4})[0]);
      }
    }
    const std::vector<bool> table = table_of(kb, kb.symbols());
    for (const InputFormat format : all_formats) {
      const std::string text = to_text(kb, format);
      CAPTURE(text);
      const KB read = parse_document(text, "", {.strict = true}).kb;
      REQUIRE(read.symbols().user_count() == 3);
      REQUIRE(table_of(read, kb.symbols()) == table);
      REQUIRE(count_models(read).count == count_models(kb).count);
    }
  }
}

TEST_CASE("only a name that reading would change cannot be written") {
  const auto text_with = [](const std::string& name, InputFormat format) {
    return to_text(KB(symbols_of({name})), format);
  };
  for (const InputFormat format : all_formats) {
    CHECK_THROWS_WITH(text_with("a\nb", format), test::has("cannot spell"));
    CHECK_THROWS_WITH(text_with("a–b", format), test::has("cannot spell"));
    for (const std::string name : {"a b", "or", "True", "0", "-a", "a|b", "a#", "1,2"}) {
      CHECK(parse_kb(text_with(name, format)).symbols().find(name));
    }
  }
}

TEST_CASE("DIMACS means the same in any layout, and clauses keep their lines") {
  Random random(3);
  for (int round = 0; round < 300; ++round) {
    const std::size_t variables = std::size_t{1} << random.below(24);
    const KB kb =
        test::random_kb(random, {variables, 1 + random.below(8), 1, 1 + random.below(90)});
    std::string text = fmt::format("p cnf {} {}\n", variables, kb.clause_count());
    std::vector<std::size_t> lines;
    const auto gap = [&](const char* tidy) {
      return random.chance(0.8) ? tidy : one_of(random, {" ", "\t ", "\n", "\r\n", "\nc 1 0\n"});
    };
    for (const ClauseView clause : kb) {
      lines.push_back(1 + static_cast<std::size_t>(std::ranges::count(text, '\n')));
      for (const Literal literal : clause) text += std::to_string(literal.to_dimacs()) + gap(" ");
      text += '0' + gap("\n");
    }
    CAPTURE(text);
    const KB read = parse_document(text, "", {.strict = true}).kb;
    REQUIRE(to_string(read) == to_string(kb));
    REQUIRE(read.variable_count() == variables);
    for (std::size_t index = 0; index < lines.size(); ++index) {
      REQUIRE(read.sentence(index).line == lines[index]);
    }
  }
}

}  // namespace
