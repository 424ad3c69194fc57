#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/queries.hpp"
#include "common/report/model_text.hpp"
#include "common/report/report.hpp"

namespace satkit::app {

/// What an executable adds to a verdict.
struct VerdictNotes {
  std::vector<std::string> lines;  ///< Asked for, so `--quiet` keeps them. JSON has none.
  JsonObject members;              ///< For the query's JSON object.
  std::string meaning;  ///< Says what the verdict means, where the usual words will not do.
};

/// Throws `Error` unless the models are the KB's, and give the query the values they should.
void check_entailment(const Query& query, const Entailment& entailment, CheckedModels& worlds);
/// Whether the query is entailed only because the KB has no model.
bool is_vacuous(const Entailment& entailment);
/// "true", "false" or "unknown".
std::string_view answer_word(const Entailment& entailment);
/// The JSON object of one query.
JsonObject verdict_json(const std::string& query, const Entailment& entailment,
                        CheckedModels& worlds);

/// Prints verdicts as they come, and works out the exit status. Make it before `supervise`, and
/// give up by `finish`: that answers unknown to whatever is left, and is safe on another thread.
class Verdicts {
 public:
  /// `asked` stand for the queries until `expect` is called.
  Verdicts(const Report& report, std::vector<std::string> asked);

  void expect(const std::vector<Query>& queries);
  /// Prints the KB and the query. Call it before work that prints a trace.
  void introduce(const KB& kb, const Query& query) const;
  /// Checks the models, and prints the verdict on the next query. The KB is always the same.
  void add(const KB& kb, const Query& query, const Entailment& entailment,
           const VerdictNotes& notes = {});
  /// `members` are further ones for the top level of JSON output.
  Exit finish(const JsonObject& members = {}, const JsonObject& stats = {});

 private:
  void record(const Entailment& entailment, JsonObject object);

  const Report& report_;
  std::optional<CheckedModels> worlds_;
  std::optional<ModelView> view_;
  JsonObject names_;
  std::mutex mutex_;
  std::vector<std::string> texts_;
  std::vector<JsonObject> answered_;
  bool any_unknown_ = false;
  std::optional<std::string> first_counter_model_;  // As `v` lines.
};

}  // namespace satkit::app
