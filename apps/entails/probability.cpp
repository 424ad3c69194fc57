#include <algorithm>
#include <string>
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

JsonObject probability_json(const Query& query, const Probability& found) {
  JsonObject object;
  object.add("query", query.text);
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

}  // namespace

Exit answer_probabilities(const EntailsCommand& command, Verdicts& verdicts, const Limits& limits) {
  const Report& report = command.report;
  Inquiry inquiry = load_inquiry(command.queries, limits);
  refuse_if(inquiry.queries.empty(), "--probability needs a query; give a query file or --ask");
  verdicts.expect(inquiry.queries);
  const CountOptions options = command.counting.options_for(inquiry.document);
  report.describe(inquiry.document);
  command.counting.remark_on_file(report, inquiry.document, true);

  std::vector<Probability> all;
  all.reserve(inquiry.queries.size());
  for (const Query& query : inquiry.queries) {
    all.push_back(probability(inquiry.document.kb, query.formula, options, limits));
  }
  begin_answer();
  std::vector<JsonObject> objects;
  for (std::size_t index = 0; index < all.size(); ++index) {
    const Query& query = inquiry.queries[index];
    if (report.is_json()) {
      objects.push_back(probability_json(query, all[index]));
    } else {
      const std::string text = probability_text(all[index]);
      report.detail(report.quiet ? text : fmt::format("probability of {}: {}", query.text, text));
    }
  }
  const Status status = status_of_all(all);
  if (report.is_json()) {
    const JsonObject names = names_member(inquiry.document.kb.symbols());
    Report::print_json(JsonObject().add("queries", objects).merge(names), {});
  }
  if (report.format == OutputFormat::competition) Report::print_status_line(status);
  return report.exit_status(status);
}

}  // namespace satkit::app
