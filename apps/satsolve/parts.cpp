#include <filesystem>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/supervisor.hpp"
#include "io/bytes/output_file.hpp"
#include "satkit/write.hpp"
#include "satsolve/options.hpp"

namespace satkit::app {
namespace {

using Path = std::filesystem::path;

void prepare_folder(const Path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Error(fmt::format("cannot make {}: {}", folder.string(), error.message()));
  if (!std::filesystem::is_empty(folder)) {
    throw UsageError(
        fmt::format("{} is not empty; the parts need a folder of their own", folder.string()));
  }
}

Path part_path(const Path& folder, std::size_t index, std::size_t count) {
  const std::size_t width = std::max<std::size_t>(4, std::to_string(count).size());
  return folder / fmt::format("part-{:0{}}.cnf", index + 1, width);
}

void write_part(const Path& path, std::string_view heading, KB kb, ClauseView cube,
                const Limits& limits) {
  for (const Literal literal : cube) kb.add_clause(Clause{literal});
  OutputFile file(path);
  file.write(heading);
  write_kb(kb, InputFormat::dimacs, [&](std::string_view text) {
    if (limits.reached()) throw Interrupted();
    file.write(text);
  });
  file.commit();
}

void write_all(const Path& folder, const KB& kb, const std::vector<std::vector<Literal>>& cubes,
               const Limits& limits) {
  std::size_t done = 0;
  try {
    for (; done < cubes.size(); ++done) {
      const std::string heading = fmt::format("c satkit part {} of {}\n", done + 1, cubes.size());
      write_part(part_path(folder, done, cubes.size()), heading, kb, cubes[done], limits);
      if (limits.on_progress) limits.on_progress({done + 1, "parts written"});
    }
  } catch (...) {
    std::error_code ignored;
    while (done > 0) std::filesystem::remove(part_path(folder, --done, cubes.size()), ignored);
    throw;
  }
}

void announce(const SatsolveCommand& command, std::size_t count) {
  const Report& report = command.report;
  const std::string& folder = *command.out_dir;
  if (report.is_json()) {
    Report::print_json(JsonObject().add("parts", count).add("folder", folder), {});
    return;
  }
  report.detail(fmt::format("wrote {} to {}", counted(count, "part"), folder));
  if (count < *command.cube_count) report.remark("look-ahead decides each of them unsplit");
  report.remark(
      fmt::format("next:\n  satbatch {0} --solver satsolve -o runs.csv\n"
                  "  satbatch verdict {1} {0} runs.csv",
                  folder, command.input.path() == "-" ? "FILE" : command.input.path()));
}

}  // namespace

Exit write_parts(const SatsolveCommand& command, const Limits& limits) {
  Document document = load(command.input, limits);
  command.report.describe(document);
  prepare_folder(*command.out_dir);
  const auto cubes = split_into_cubes(document.kb, *command.cube_count, limits);
  write_all(*command.out_dir, document.kb, cubes, limits);
  begin_answer();
  announce(command, cubes.size());
  return Exit::success;
}

}  // namespace satkit::app
