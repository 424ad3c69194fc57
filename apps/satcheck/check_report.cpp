#include "satcheck/check_report.hpp"

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"

namespace satkit::app {
namespace {

std::string describe_success(const ModelCheck& check, const KB& kb) {
  const std::string_view unit = kb.has_formulas() ? "sentence" : "clause";
  return fmt::format("{} {} {}",
                     check.model_count == 1
                         ? "the model satisfies"
                         : fmt::format("all {} models satisfy", check.model_count),
                     kb.sentence_count() > 1 ? "all" : "the", counted(kb.sentence_count(), unit));
}

const char* name_of(ProofSystem system) {
  if (system == ProofSystem::drat) return "drat";
  return system == ProofSystem::sr ? "sr" : "lrat";
}

std::string describe_rejection(const ProofCheck& check, const std::string& file) {
  if (check.step == 0) return check.cause;
  if (check.line == 0) return fmt::format("{}: step {}: {}", file, check.step, check.cause);
  return fmt::format("{}:{}: step {}: {}", file, check.line, check.step, check.cause);
}

}  // namespace

CheckReport report_on(const ModelCheck& check, const KB& kb, const std::string& file) {
  CheckReport checked{check.verified(),
                      check.verified() ? describe_success(check, kb) : check.cause};
  checked.members.add("checked", "model");
  checked.stats.add("models", check.model_count);
  if (check.output_line != 0) {
    checked.summary = fmt::format("{}:{}: {}", file, check.output_line, check.cause);
    checked.members.add("line", check.output_line);
  }
  if (check.fault) {
    checked.members.add("sentence", check.fault->sentence + 1);
    if (check.fault->line != 0) checked.members.add("sentence_line", check.fault->line);
  }
  if (check.verified() && check.open_symbols != 0) {
    checked.remarks.push_back(counted(check.open_symbols, "symbol") +
                              " had no value, and may have either");
  }
  return checked;
}

CheckReport report_on(const ProofCheck& check, const KB& kb, const std::string& file) {
  const ProofCheck::Statistics& counts = check.statistics;
  CheckReport checked{check.verified(), check.verified() ? "the proof shows that there is no model"
                                                         : describe_rejection(check, file)};
  checked.members.add("checked", "proof").add("proof_format", name_of(check.system));
  if (check.step != 0) checked.members.add("step", check.step);
  if (check.line != 0) checked.members.add("line", check.line);
  checked.stats.add("steps", counts.steps)
      .add("checked_steps", counts.checked_steps)
      .add("rat_steps", counts.rat_steps)
      .add("sr_steps", counts.sr_steps)
      .add("core_clauses", counts.core_clauses)
      .add("unit_deletions", counts.unit_deletions)
      .add("unmatched_deletions", counts.unmatched_deletions);
  if (check.verified()) {
    const std::string witnesses =
        counts.sr_steps == 0 ? "" : fmt::format(", {} SR", counts.sr_steps);
    checked.remarks.push_back(fmt::format("checked {} of {} ({} RAT{}), resting on {} of {}",
                                          counts.checked_steps, counted(counts.steps, "step"),
                                          counts.rat_steps, witnesses, counts.core_clauses,
                                          counted(kb.clause_count(), "clause")));
  }
  if (counts.unmatched_deletions != 0) {
    checked.remarks.push_back(counted(counts.unmatched_deletions, "deletion") +
                              " named no clause, and had no effect");
  }
  return checked;
}

Exit print_check(const CheckReport& checked, const Report& report) {
  begin_answer();
  const std::string headline =
      labelled(checked.is_verified ? "verified" : "rejected", checked.summary);
  if (report.is_json()) {
    JsonObject members;
    members.add("verified", checked.is_verified).merge(checked.members);
    if (!checked.is_verified) members.add("cause", checked.summary);
    Report::print_json(members, checked.stats);
  } else if (report.format == OutputFormat::text || !report.quiet) {
    report.detail(headline);
  }
  for (const std::string& line : checked.remarks) report.remark(line);
  if (report.format == OutputFormat::competition) {
    print_line(checked.is_verified ? "s VERIFIED" : "s NOT VERIFIED");
  }
  return checked.is_verified ? Exit::success : Exit::error;
}

}  // namespace satkit::app
