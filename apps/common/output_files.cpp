#include "common/output_files.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include <fmt/format.h>

#include "satkit/write.hpp"

namespace satkit::app {

void refuse_to_overwrite(const std::string& output, const InputOptions& input) {
  std::vector<std::string> inputs = input.files;
  inputs.insert(inputs.end(), input.read.with.begin(), input.read.with.end());
  for (const std::string& data : input.data) inputs.push_back(data.substr(data.find('=') + 1));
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
  std::vector<NamedOutput> earlier;
  for (const NamedOutput& output : outputs) {
    if (output.path.empty()) continue;
    refuse_to_overwrite(output.path, input);
    for (const NamedOutput& other : earlier) {
      refuse_if(OutputFile::is_same_place(other.path, output.path),
                fmt::format("{} and {} name the same file", other.option, output.option));
    }
    earlier.push_back(output);
  }
}

void write_core(const KB& kb, std::span<const std::size_t> core, OutputFile& file) {
  KB part(kb.symbols());
  for (const std::size_t index : core) part.add_clause(kb[index]);
  write_kb(part, InputFormat::dimacs, [&file](std::string_view text) { file.write(text); });
}

}  // namespace satkit::app
