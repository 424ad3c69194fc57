// Converts a whole KB, and shows the steps.

#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "logic/circuit.hpp"
#include "logic/rewrite.hpp"
#include "logic/subsumption.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

constexpr double most_shown_literals = 2000;
constexpr std::string_view too_long = "(too long to show)";

class ConversionTrace {
 public:
  ConversionTrace(const KB& kb, const ConversionOptions& options)
      : kb_(kb), form_(options.form), say_(options.on_trace) {}

  void write() {
    if (form_ == NormalForm::tseitin) return trace_tseitin(to_formula(kb_));
    if (form_ == NormalForm::dnf) return trace_textbook("the KB", to_formula(kb_));
    for (std::size_t index = 0; index < kb_.sentence_count(); ++index) {
      const Sentence sentence = kb_.sentence(index);
      const Formula formula =
          sentence.formula != nullptr ? *sentence.formula : Formula(kb_[sentence.first_clause]);
      const std::string title = fmt::format("line {}", sentence.line);
      if (form_ == NormalForm::none ||
          (form_ == NormalForm::clauses && !is_distributed(sentence))) {
        trace_kept(title, formula);
      } else {
        trace_textbook(title, formula);
      }
    }
    if (form_ == NormalForm::cnf) say_("all lines together, without repeats and subsumed clauses:");
  }

 private:
  bool is_distributed(const Sentence& sentence) const {
    for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index) {
      for (const Literal literal : kb_[index]) {
        if (sentence.formula && kb_.symbols().is_helper(literal.variable())) return false;
      }
    }
    return true;
  }

  void trace_kept(std::string_view title, const Formula& formula) {
    say_(fmt::format("{}: {}", title, text_of(formula)));
    say_(form_ == NormalForm::clauses
             ? "  too large to distribute, so helpers stand for its parts, as in --to tseitin"
             : "  written as it is");
  }

  void trace_textbook(std::string_view title, const Formula& formula) {
    last_ = text_of(formula);
    say_(fmt::format("{}: {}", title, last_));
    const Formula one_way = eliminate_equivalences(formula);
    step("1. eliminate <=> and xor", text_of(one_way));
    step("2. eliminate =>", text_of(eliminate_implications(one_way)));
    if (last_ == too_long) return;
    const Formula nnf = to_nnf(one_way);
    step("3. move ~ inwards", text_of(nnf));
    if (form_ != NormalForm::nnf) trace_distribution(nnf);
  }

  void trace_distribution(const Formula& nnf) {
    const bool is_dnf = form_ == NormalForm::dnf;
    const Circuit circuit(nnf);
    const Wire root = circuit.output().negated_if(is_dnf);
    const std::string_view rule = is_dnf ? "4. distribute & over |" : "4. distribute | over &";
    if (!(distributed_sizes(circuit)[root.code()].literals <= most_shown_literals)) {
      return step(rule, std::string(too_long));
    }
    const std::vector<Clause> members = distribute(circuit, {&root, 1});
    step(rule, text_of(is_dnf ? negation_of(members) : conjunction_of(members)));
    if (form_ == NormalForm::clauses) return;
    step("5. simplify", text_of(is_dnf ? to_dnf(nnf) : conjunction_of(to_cnf(nnf))));
  }

  void trace_tseitin(const Formula& formula) {
    say_("the KB: " + text_of(formula));
    Symbols symbols = kb_.symbols();
    const Circuit circuit(formula);
    std::vector<Formula> steps;
    encode_tseitin(circuit, circuit.conjuncts(), symbols, &steps);
    for (const Formula& step : steps) {
      const bool defines = step.connective(step.root()) == Connective::equivalence;
      say_(fmt::format("  {}: {}", defines ? "define" : "assert", to_string(step, symbols)));
    }
  }

  std::string text_of(const Formula& formula) const {
    if (printed_size(formula) > most_shown_literals) return std::string(too_long);
    return to_string(formula, kb_.symbols());
  }

  void step(std::string_view rule, std::string text) {
    say_(fmt::format("  {}: {}", rule, text == last_ && text != too_long ? "no change" : text));
    last_ = std::move(text);
  }

  const KB& kb_;
  NormalForm form_;
  const std::function<void(std::string_view)>& say_;
  std::string last_;
};

KB converted(const KB& kb, NormalForm form, const Limits& limits) {
  // Clauses need no circuit, which would take many times their memory.
  if (!kb.has_formulas() && form == NormalForm::cnf) return simplified_clauses(kb, limits);
  KB result(kb.symbols());
  if (form == NormalForm::nnf) {
    for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
      if (limits.reached()) throw Interrupted();
      const Sentence sentence = kb.sentence(index);
      if (sentence.formula == nullptr) {
        result.add_clause(kb[sentence.first_clause]);
      } else {
        tell(result, to_nnf(*sentence.formula));
      }
    }
  } else if (form == NormalForm::dnf) {
    tell(result, to_dnf(to_formula(kb), limits));
  } else {
    const Formula whole = to_formula(kb);
    for (const Clause& clause :
         form == NormalForm::cnf ? to_cnf(whole, limits) : to_tseitin(whole, result.symbols())) {
      result.add_clause(clause);
    }
  }
  return result;
}

}  // namespace

KB to_normal_form(KB kb, const ConversionOptions& options, const Limits& limits) {
  using enum NormalForm;
  const NormalForm form = options.form;
  const bool is_in_form =
      form == none || form == clauses || (!kb.has_formulas() && (form == nnf || form == tseitin));
  // Before the trace, which is of no use if this throws.
  KB result = is_in_form ? KB() : converted(kb, form, limits);
  if (options.on_trace) ConversionTrace(kb, options).write();
  if (!is_in_form) {
    for (Objective& objective : kb.take_objectives()) result.add_objective(std::move(objective));
  }
  return is_in_form ? std::move(kb) : std::move(result);
}

}  // namespace satkit
