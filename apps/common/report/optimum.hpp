#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/input.hpp"
#include "common/report/report.hpp"
#include "satkit/optimize.hpp"

namespace satkit::app {

/// `optimum: 607` or `best found: 611 (bound 598)`, for an optimum that has a model.
std::string optimum_line(const KB& kb, const Optimum& optimum);
/// `optimal`, `objective`, `bound` and `broken`, as far as they are known.
JsonObject optimum_json(const KB& kb, const Optimum& optimum);
/// A line for each wish that the model breaks.
std::vector<std::string> broken_wish_lines(const KB& kb, const Assignment& model,
                                           std::string_view main_path);

/// Follows a search for the best model, and prints its outcome. Make it before `supervise`, and
/// give up by `give_up`: that prints the best model so far, and is safe on another thread.
class OptimumReport {
 public:
  OptimumReport(const Report& report, const InputOptions& input) : report_(report), input_(input) {}

  /// Keeps the document for as long as an answer may need it.
  const Document& keep(Document document);
  /// For the search to call. In competition output it prints the `o` lines.
  OptimumObserver observer();
  /// The limits, with the best value and the bound added to their progress.
  Limits with_standing(const Limits& limits);

  /// Adds the optimum to the answer, and prints that.
  Exit finish(const Optimum& optimum, Answer answer) const;
  /// Nothing if no model is known.
  std::optional<Exit> give_up();

 private:
  void note(const Optimum& optimum);

  const Report& report_;
  const InputOptions& input_;
  Document document_;
  std::mutex mutex_;
  Optimum best_;
  bool has_answered_ = false;
};

}  // namespace satkit::app
