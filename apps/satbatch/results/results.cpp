#include "satbatch/results/results.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "satbatch/results/file_names.hpp"
#include "satbatch/results/result_file.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

auto run_key(const Row& row) { return std::tie(row.file, row.solver, row.seed); }

// Of the rows of a doubled run, the one that shows most ranks first.
int evidence_rank(const Row& row) {
  if (row.status() == RunStatus::wrong) return 0;
  if (!row.is_solved()) return row.has_answer() ? 4 : 5;
  if (row.model) return 1;
  return row.outcome.verified ? 2 : 3;
}

bool comes_before(const Row& left, const Row& right) {
  if (run_key(left) != run_key(right)) return run_key(left) < run_key(right);
  const auto rank = [](const Row& row) {
    return std::tuple(evidence_rank(row), row.status(), row.checksum, row.wall_seconds);
  };
  return rank(left) < rank(right);
}

bool adds_nothing(const Row& kept, const Row& later) {
  return run_key(kept) == run_key(later) && kept.checksum == later.checksum &&
         (!later.has_answer() || (later.status() == kept.status() && later.cost == kept.cost));
}

void drop_doubles(Results& results) {
  std::vector<Row>& rows = results.rows;
  for (std::size_t index = 1; index < rows.size(); ++index) {
    const Row& row = rows[index];
    if (run_key(row) != run_key(rows[index - 1])) continue;
    if (index > 1 && run_key(row) == run_key(rows[index - 2])) continue;
    results.doubled.push_back(name_run(row.file, row.solver, row.seed));
  }
  rows.erase(std::unique(rows.begin(), rows.end(), adds_nothing), rows.end());
}

// Renames the files of one result file, if an earlier one has them in a folder of another name.
void use_earlier_folder(std::span<Row> rows, std::optional<Plan>& plan,
                        std::vector<KnownFiles>& earlier, const WarningSink& warn) {
  KnownFiles files;
  for (const Row& row : rows) files.add(row);
  if (plan) files.add(*plan);
  const std::string folder = files.folder();

  const auto same = std::ranges::find_if(
      earlier, [&](const KnownFiles& other) { return other.has_problems_of(files); });
  if (same == earlier.end()) return earlier.push_back(std::move(files));
  const std::string first_folder = same->folder();
  if (folder != first_folder) {
    warn(printable(fmt::format("'{}' and '{}' hold the same problems, which count once",
                               first_folder, folder)));
  }
  for (Row& row : rows) {
    row.file.replace(0, folder.size(), first_folder);
    same->add(row);
  }
  if (!plan) return;
  for (std::string& file : plan->files) file.replace(0, folder.size(), first_folder);
}

void warn_of_unlike_rows(const std::vector<Row>& rows, const WarningSink& warn) {
  std::map<std::string_view, const Row*> first_of_solver;
  std::set<std::string> warnings;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    if (row.timeout_seconds != rows[0].timeout_seconds ||
        row.memory_limit_kb != rows[0].memory_limit_kb) {
      warnings.insert("the runs had different limits");
    }
    if (first_of_solver.emplace(row.solver, &row).first->second->solver_version !=
        row.solver_version) {
      warnings.insert("the runs had different versions of " + row.solver);
    }
    if (index > 0 && row.file == rows[index - 1].file && row.checksum != rows[index - 1].checksum) {
      warnings.insert(row.file + " was not the same in all runs");
    }
  }
  for (const std::string& warning : warnings) warn(printable(warning));
}

Plan guess_plan(const std::vector<Row>& rows) {
  std::set<std::string> solvers;
  std::set<std::uint64_t> seeds;
  Plan plan;
  for (const Row& row : rows) {
    if (plan.files.empty() || plan.files.back() != row.file) plan.files.push_back(row.file);
    solvers.insert(row.solver);
    seeds.insert(row.seed);
  }
  if (rows.empty()) return {};
  plan.solvers.assign(solvers.begin(), solvers.end());
  plan.first_seed = *seeds.begin();
  while (seeds.contains(plan.first_seed + plan.seed_count)) ++plan.seed_count;
  return plan;
}

void add_missing_runs(const Plan& plan, const std::vector<Row>& rows, Missing& missing) {
  std::set<std::size_t> present;
  for (const Row& row : rows) {
    if (const std::optional<std::size_t> index = plan.index_of(row)) present.insert(*index);
  }
  missing.run_count += plan.size() - present.size();
  for (std::size_t index = 0; index < plan.size() && missing.runs.size() < Missing::most_named;
       ++index) {
    if (present.contains(index)) continue;
    const Plan::Run run = plan[index];
    missing.runs.push_back(name_run(plan.files[run.file], plan.solvers[run.solver], run.seed));
  }
}

void add_missing_shards(const std::vector<Row>& rows, std::size_t file_count, Missing& missing) {
  std::map<std::uint32_t, std::set<std::uint32_t>> present_by_count;
  for (const Row& row : rows) present_by_count[row.shard.count].insert(row.shard.index);
  for (const auto& [count, present] : present_by_count) {
    const std::size_t last = std::min<std::size_t>(count, file_count);  // Later ones are empty.
    for (std::uint32_t index = 1; index <= last && missing.shards.size() < Missing::most_named;
         ++index) {
      if (!present.contains(index)) missing.shards.push_back(fmt::format("{}/{}", index, count));
    }
  }
}

}  // namespace

Results load_results(std::span<const std::string> paths, const WarningSink& warn,
                     const Limits& limits) {
  std::set<std::string> plan_paths;
  for (const std::string& path : paths) plan_paths.insert(plan_path(path));
  Results results;
  std::vector<KnownFiles> folders;
  for (const std::string& path : paths) {
    if (plan_paths.contains(path)) continue;
    const std::size_t first_row = results.rows.size();
    const auto take = [&](Row& row, std::uint64_t /*status_offset*/) {
      results.evidence.add(row);
      results.rows.push_back(std::move(row));
    };
    const FileState state = read_rows(path, take, limits);
    if (state.is_torn) warn(printable(path) + " ends with a torn row, which is left out");
    if (!state.is_torn && state.whole_bytes == 0) warn(printable(path) + " is empty");
    std::optional<Plan> plan = find_plan(path);
    use_earlier_folder(std::span(results.rows).subspan(first_row), plan, folders, warn);
    if (plan && std::ranges::count(results.plans, *plan) == 0)
      results.plans.push_back(std::move(*plan));
  }
  for (Row& row : results.rows) results.evidence.correct(row);
  std::ranges::sort(results.rows, comes_before);
  warn_of_unlike_rows(results.rows, warn);
  drop_doubles(results);
  return results;
}

Missing find_missing(const Results& results) {
  Missing missing;
  if (results.plans.empty()) {
    add_missing_runs(guess_plan(results.rows), results.rows, missing);
    add_missing_shards(results.rows, SIZE_MAX, missing);
    return missing;
  }
  for (const Plan& plan : results.plans) add_missing_runs(plan, results.rows, missing);
  if (missing.run_count != 0)
    add_missing_shards(results.rows, results.plans.front().files.size(), missing);
  return missing;
}

}  // namespace satkit::batch
