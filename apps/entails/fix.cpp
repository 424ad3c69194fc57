#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/report/citations.hpp"
#include "entails/command.hpp"
#include "satkit/optimize.hpp"

namespace satkit::app {
namespace {

// The first file's sentences come first.
std::size_t sentences_of_first_file(const KB& kb, const InputOptions& input) {
  const std::string path = input.path() == "-" ? "<stdin>" : input.path();
  std::size_t count = 0;
  for (; count < kb.sentence_count() && kb.sentence(count).line != 0; ++count) {
    const std::string_view file = kb.origin(count).file;
    if (!file.empty() && file != path) break;
  }
  return count;
}

std::string headline_of(const Correction& correction) {
  if (correction.removed.empty()) return "satisfiable: no sentence need go";
  return fmt::format("remove {}{}:", counted(correction.removed.size(), "sentence"),
                     correction.optimal ? "" : " (stopped early, so fewer may do)");
}

}  // namespace

Exit answer_with_fix(const EntailsCommand& command, const Limits& limits) {
  const Report& report = command.report;
  const InputOptions& input = command.queries.input;
  Document document = load_inquiry(command.queries, report.quiet, limits).document;
  report.describe(document);
  const KB& kb = document.kb;

  const OptimizeOptions options{.threads = command.reasoning.threads};
  const std::size_t own = sentences_of_first_file(kb, input);
  Correction correction{{Status::unsat}};
  if (own < kb.sentence_count()) correction = fewest_to_drop(kb, own, options, limits);
  if (correction.status == Status::unsat) correction = fewest_to_drop(kb, 0, options, limits);
  if (!correction.model) return report.give_up();

  // The model is one of what is left.
  KB rest(kb.symbols());
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    if (std::ranges::binary_search(correction.removed, index)) continue;
    const Sentence sentence = kb.sentence(index);
    sentence.formula != nullptr ? rest.add_sentence(*sentence.formula, {})
                                : rest.add_clause(kb[sentence.first_clause]);
  }
  Answer answer{.result = correction,
                .is_optimal = correction.optimal && !correction.removed.empty()};
  answer.members.add("optimal", correction.optimal)
      .add("remove", sentences_json(kb, correction.removed, Numbers::hide));
  for (const std::string& line :
       cited_lines(headline_of(correction), kb, correction.removed, input.path())) {
    answer.headline += (answer.headline.empty() ? "" : "\n") + line;
  }
  return report.finish(rest, answer);
}

}  // namespace satkit::app
