#include <algorithm>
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
    refuse_if(inquiry.queries.empty(), "--probability needs a query; give a query file or --ask");
    const KB& kb = inquiry.document.kb;
    const CountOptions options = command_.counting.options_for(kb);
    command_.report.describe(inquiry.document);
    command_.counting.remark_on_file(command_.report, kb, true);
    {
      const std::scoped_lock lock(mutex_);
      texts_.clear();
      for (const Query& query : inquiry.queries) texts_.push_back(query.text);
      names_ = names_member(kb.symbols());
    }
    for (const Query& query : inquiry.queries) {
      if (limits.reached()) break;
      Probability found = probability(kb, query.formula, options, limits);
      const std::scoped_lock lock(mutex_);
      found_.push_back(std::move(found));
    }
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
      } else {
        const std::string text = probability_text(found_[index]);
        report.detail(report.quiet ? text
                                   : fmt::format("probability of {}: {}", texts_[index], text));
      }
    }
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
};

}  // namespace

Exit answer_probabilities(const EntailsCommand& command) {
  Probabilities probabilities(command);
  const auto work = [&](const Limits& limits) {
    probabilities.find(limits);
    return probabilities.print();
  };
  return supervise(command.timeout, work, [&] { return probabilities.print(); });
}

}  // namespace satkit::app
