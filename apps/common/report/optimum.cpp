#include "common/report/optimum.hpp"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/console.hpp"
#include "common/report/citations.hpp"

namespace satkit::app {
namespace {

std::vector<std::string> texts_of(const KB& kb, std::span<const Cost> values) {
  std::vector<std::string> texts;
  for (const Cost value : values) texts.push_back(kb.objectives()[texts.size()].to_string(value));
  return texts;
}

std::string listed_values(const KB& kb, std::span<const Cost> values, std::string_view gap = ", ") {
  return fmt::format("{}", fmt::join(texts_of(kb, values), gap));
}

template <typename Visit>
void for_each_broken_wish(const KB& kb, const Assignment& model, Visit visit) {
  for (const Objective& objective : kb.objectives()) {
    if (objective.kind() != Objective::Kind::wishes) continue;
    for (std::size_t index = 0; index < objective.size(); ++index) {
      if (objective.counts(index, model)) visit(objective, objective[index]);
    }
  }
}

// A MaxSAT file may break thousands.
void add_broken_wishes(std::vector<std::string> lines, bool shows_all, Answer& answer) {
  constexpr std::size_t most_shown = 100;
  if (lines.empty()) return;
  const std::size_t count = lines.size();
  if (!shows_all && count > most_shown) {
    lines.resize(most_shown);
    lines.push_back(fmt::format("and {} more; --print-kb shows them", count - most_shown));
  }
  answer.remarks.insert(answer.remarks.begin(),
                        fmt::format("broken wishes:\n  {}", fmt::join(lines, "\n  ")));
}

}  // namespace

std::string optimum_line(const KB& kb, const Optimum& optimum) {
  if (optimum.optimal) return labelled("optimum", listed_values(kb, optimum.values));
  return fmt::format("best found: {} (bound {})", listed_values(kb, optimum.values),
                     listed_values(kb, optimum.bounds));
}

JsonObject optimum_json(const KB& kb, const Optimum& optimum) {
  JsonObject members;
  if (optimum.status == Status::unsat) return members;
  members.add("optimal", optimum.optimal);
  if (!optimum.model) return members.add("bound", texts_of(kb, optimum.bounds));
  std::vector<JsonObject> broken;
  for_each_broken_wish(kb, *optimum.model, [&](const Objective&, const Objective::Term& wish) {
    broken.push_back(citation_json(wish.line, wish.origin)
                         .add("sentence", to_string(wish.to_formula(), kb.symbols())));
  });
  return members.add("objective", texts_of(kb, optimum.values))
      .add("bound", texts_of(kb, optimum.bounds))
      .add("broken", broken);
}

std::vector<std::string> broken_wish_lines(const KB& kb, const Assignment& model,
                                           std::string_view main_path) {
  std::vector<std::string> lines;
  for_each_broken_wish(kb, model, [&](const Objective& wishes, const Objective::Term& wish) {
    lines.push_back(fmt::format("{}: {} (costs {})", citation(wish.line, wish.origin, main_path),
                                to_string(wish.to_formula(), kb.symbols()),
                                wishes.to_string(wish.weight)));
  });
  return lines;
}

const Document& OptimumReport::keep(Document document) { return document_ = std::move(document); }

OptimumObserver OptimumReport::observer() {
  return [this](const Optimum& optimum) { note(optimum); };
}

void OptimumReport::note(const Optimum& optimum) {
  const std::scoped_lock lock(mutex_);
  best_.bounds = optimum.bounds;
  best_.optimal = optimum.optimal;
  if (has_answered_ || !optimum.model || optimum.values == best_.values) return;
  best_ = optimum;
  if (report_.format != OutputFormat::competition) return;
  print_line("o " + listed_values(document_.kb, optimum.values, " "));
  flush_output();
}

Limits OptimumReport::with_standing(const Limits& limits) {
  Limits result = limits;
  if (!limits.on_progress) return result;
  result.on_progress = [this, &limits](const Progress& progress) {
    if (progress.unit.empty()) return;
    const std::scoped_lock lock(mutex_);
    const std::string standing = best_.model ? optimum_line(document_.kb, best_) : "no model yet";
    limits.on_progress({progress.count, fmt::format("{}, {}", progress.unit, standing)});
  };
  return result;
}

Exit OptimumReport::finish(const Optimum& optimum, Answer answer) const {
  begin_answer();
  const KB& kb = document_.kb;
  answer.result = {optimum.status, optimum.model};
  answer.is_optimal = optimum.optimal;
  answer.read_as = document_.format;
  if (report_.is_json()) answer.members = optimum_json(kb, optimum).merge(answer.members);
  if (optimum.model) answer.headline = optimum_line(kb, optimum);
  if (optimum.model && report_.is_verbose()) {
    add_broken_wishes(broken_wish_lines(kb, *optimum.model, input_.path()), report_.print_kb,
                      answer);
  }
  return report_.finish(kb, answer);
}

// The search may still be running, and must print no further `o` line.
std::optional<Exit> OptimumReport::give_up() {
  const std::scoped_lock lock(mutex_);
  if (!best_.model) return std::nullopt;
  has_answered_ = true;
  return finish(best_, {});
}

}  // namespace satkit::app
