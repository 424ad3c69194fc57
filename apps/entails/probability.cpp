#include <algorithm>
#include <cstdlib>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "entails/command.hpp"
#include "satkit/count.hpp"

namespace satkit::app {
namespace {

// It is 0 or 1 only where the fraction is.
double chance_in(const Probability& found) {
  const double chance = std::strtod(found.decimal.c_str(), nullptr);
  if (found.fraction == "0" || found.fraction == "1" || chance < 0 || chance > 1) return chance;
  return std::clamp(chance, 1e-9, 1 - 1e-9);
}

// As for any queries: a model in which one is false, or none for any.
Status status_of_all(const std::vector<Probability>& all) {
  const auto some_has = [&all](Verdict verdict) {
    return std::ranges::find(all, verdict, &Probability::verdict) != all.end();
  };
  if (some_has(Verdict::refuted) || some_has(Verdict::undetermined)) return Status::sat;
  return some_has(Verdict::unknown) ? Status::unknown : Status::unsat;
}

// Keeps each probability as it is found, so that a run that is cut short gives those that it has.
class Probabilities {
 public:
  explicit Probabilities(const EntailsCommand& command)
      : command_(command), texts_(command.queries.asked) {}

  void find(const Limits& limits) {
    Inquiry inquiry = load_inquiry(command_.queries, command_.report.quiet, limits);
    const KB& kb = inquiry.document.kb;
    const CountOptions options = command_.counting.options_for(kb);
    command_.report.describe(inquiry.document);
    command_.counting.remark_on_file(command_.report, kb, true);
    const ViewOptions& view = command_.report.view;
    const bool asks_all = inquiry.queries.empty();
    if (asks_all) inquiry.queries = queries_for_all(kb, view, options);
    refuse_if(inquiry.queries.empty(), "the KB has no symbol to give a probability for");
    {
      const std::scoped_lock lock(mutex_);
      names_each_ = asks_all || std::ranges::any_of(texts_, [&](const std::string& text) {
                      return !symbols_of_pattern(text, kb.symbols()).empty();
                    });
      found_.resize(inquiry.queries.size());
      texts_.clear();
      for (const Query& query : inquiry.queries) texts_.push_back(query.text);
      names_ = names_member(kb.symbols());
    }
    std::map<Variable, double> chances;
    find_probabilities(
        kb, inquiry.queries, options, limits, [&](std::size_t place, Probability found) {
          const Formula& formula = inquiry.queries[place].formula;
          if (formula.size() == 1 && !found.decimal.empty() && !formula.variables().empty()) {
            chances[formula.variables().front()] = chance_in(found);
          }
          const std::scoped_lock lock(mutex_);
          found_[place] = std::move(found);
        });
    if (view.boards.empty() || chances.empty() || command_.report.is_json()) return;
    const std::scoped_lock lock(mutex_);
    boards_ = ModelView(kb.symbols(), view).boards_of_chances([&](Variable variable) {
      return chances.contains(variable) ? chances[variable] : -1;
    });
    is_board_enough_ = asks_all && view.patterns.empty();
  }

  // Safe on another thread than `find`'s.
  Exit print() {
    begin_answer();
    const std::scoped_lock lock(mutex_);
    const Report& report = command_.report;
    found_.resize(texts_.size());
    std::vector<JsonObject> objects;
    for (std::size_t index = 0; index < found_.size(); ++index) {
      if (report.is_json()) {
        objects.push_back(probability_json(texts_[index], found_[index]));
      } else if (!is_board_enough_) {
        const std::string text = probability_text(found_[index]);
        const std::string named = labelled(texts_[index], text);
        report.detail(!report.quiet ? "probability of " + named : names_each_ ? named : text);
      }
    }
    if (!boards_.empty()) report.detail(boards_);
    if (found_.empty()) return Verdicts(report, {}).finish();
    const Status status = status_of_all(found_);
    if (report.is_json())
      Report::print_json(JsonObject().add("queries", objects).merge(names_), {});
    if (report.format == OutputFormat::competition) Report::print_status_line(status);
    return report.exit_status(status);
  }

 private:
  const EntailsCommand& command_;
  std::mutex mutex_;
  std::vector<std::string> texts_;
  std::vector<Probability> found_;
  JsonObject names_;
  bool names_each_ = false;  // Even quiet output does, as the user did not list the queries.
  std::string boards_;
  bool is_board_enough_ = false;
};

}  // namespace

std::string probability_text(const Probability& found) {
  if (found.status == Status::unknown) return "unknown: stopped before an answer was found";
  if (found.status == Status::unsat) return "undefined: the KB has no model";
  if (found.fraction.empty()) return "undefined: the KB's models weigh 0 in all";
  return found.fraction == found.decimal ? found.fraction : found.fraction + " = " + found.decimal;
}

JsonObject probability_json(const std::string& query, const Probability& found) {
  JsonObject object;
  object.add("query", query);
  if (found.verdict == Verdict::unknown) {
    object.add("entailed", nullptr);
  } else {
    object.add("entailed", found.verdict == Verdict::entailed);
  }
  object.add("verdict", to_string(found.verdict));
  if (!found.fraction.empty())
    return object.add("probability", found.decimal).add("fraction", found.fraction);
  return object.add("probability", nullptr).add("reason", probability_text(found));
}

std::vector<Query> queries_for_all(const KB& kb, const ViewOptions& view,
                                   const CountOptions& options) {
  std::vector<Query> queries;
  for (const Variable symbol : view.is_empty() && options.projection
                                   ? *options.projection
                                   : ModelView(kb.symbols(), view).variables()) {
    queries.push_back(query_for(symbol, kb.symbols()));
  }
  return queries;
}

void find_probabilities(const KB& kb, std::span<const Query> queries, const CountOptions& options,
                        const Limits& limits,
                        const std::function<void(std::size_t, Probability)>& report) {
  std::vector<Variable> symbols;
  std::vector<std::size_t> places;
  std::vector<std::size_t> others;
  for (std::size_t place = 0; place < queries.size(); ++place) {
    const Formula& formula = queries[place].formula;
    const bool is_symbol = formula.connective(formula.root()) == Connective::symbol;
    if (is_symbol) symbols.push_back(formula.variable(formula.root()));
    (is_symbol ? places : others).push_back(place);
  }
  if (!symbols.empty()) {
    std::vector<Probability> found = probabilities(kb, symbols, options, limits);
    for (std::size_t index = 0; index < found.size(); ++index) {
      report(places[index], std::move(found[index]));
    }
  }
  for (const std::size_t place : others) {
    if (!limits.reached()) report(place, probability(kb, queries[place].formula, options, limits));
  }
}

Exit answer_probabilities(const EntailsCommand& command) {
  Probabilities probabilities(command);
  const auto work = [&](const Limits& limits) {
    probabilities.find(limits);
    return probabilities.print();
  };
  return supervise(command.timeout, work, [&] { return probabilities.print(); });
}

}  // namespace satkit::app
