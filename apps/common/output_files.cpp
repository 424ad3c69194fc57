#include "common/output_files.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <vector>

#include <fmt/format.h>

#include "satkit/write.hpp"

namespace satkit::app {
namespace {

std::filesystem::path place_of(const std::string& path) {
  if (OutputFile::is_stream(path)) return path;
  std::error_code error;
  const std::filesystem::path place =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  return error ? std::filesystem::path(path) : place;
}

}  // namespace

void refuse_to_overwrite(const std::string& output, const InputOptions& input) {
  std::vector<std::string> inputs = input.files;
  inputs.insert(inputs.end(), input.read.with.begin(), input.read.with.end());
  if (input.path() == "-" || std::ranges::count(inputs, "-") != 0)
    inputs.emplace_back("/dev/stdin");
  for (const std::string& path : inputs) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(output, ignored) &&
        std::filesystem::equivalent(output, path, ignored)) {
      throw UsageError(fmt::format("{} is an input, and will not be written over", output));
    }
  }
}

void check_outputs(std::initializer_list<NamedOutput> outputs, const InputOptions& input) {
  std::map<std::filesystem::path, std::string_view> options_by_place;
  for (const auto& [option, path] : outputs) {
    if (path.empty()) continue;
    refuse_to_overwrite(path, input);
    const auto [first, is_new] = options_by_place.emplace(place_of(path), option);
    refuse_if(!is_new, fmt::format("{} and {} name the same file", first->second, option));
  }
}

void write_core(const KB& kb, std::span<const std::size_t> core, OutputFile& file) {
  KB part(kb.symbols());
  for (const std::size_t index : core) part.add_clause(kb[index]);
  write_kb(part, InputFormat::dimacs, [&file](std::string_view text) { file.write(text); });
}

}  // namespace satkit::app
