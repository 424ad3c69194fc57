#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "common/input.hpp"
#include "io/bytes/output_file.hpp"

namespace satkit::app {

/// Throws `UsageError` if the output file is one of the inputs, under whatever name.
void refuse_to_overwrite(const std::string& output, const InputOptions& input);

struct NamedOutput {
  std::string_view option;
  std::string path;  ///< Empty if the option is not given.
};

/// The same for each output, and if two of them are one file.
void check_outputs(std::initializer_list<NamedOutput> outputs, const InputOptions& input);

/// Writes the KB's clauses of these indices as DIMACS, with the numbers that their variables have.
void write_core(const KB& kb, std::span<const std::size_t> core, OutputFile& file);

}  // namespace satkit::app
