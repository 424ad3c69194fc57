#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "io/bytes/output_file.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/write.hpp"

namespace satkit::app {
namespace {

// What `--to` asks for.
struct Target {
  NormalForm form = NormalForm::none;
  InputFormat format = InputFormat::infix;
};

std::vector<std::pair<std::string, Target>> target_names() {
  using enum NormalForm;
  return {{"nnf", {nnf}},
          {"cnf", {cnf}},
          {"dnf", {dnf}},
          {"tseitin", {tseitin}},
          {"dimacs", {clauses, InputFormat::dimacs}},
          {"symbolic", {clauses, InputFormat::symbolic}},
          {"list", {clauses, InputFormat::list}},
          {"infix", {none, InputFormat::infix}},
          {"sexpr", {none, InputFormat::sexpr}},
          {"wcnf", {clauses, InputFormat::wcnf}},
          {"opb", {clauses, InputFormat::opb}}};
}

struct ConvertCommand {
  InputOptions input;
  Target target;
  std::string output = "-";
  bool trace = false;
  std::optional<double> timeout;

  ConvertCommand(int argc, const char* const* argv) {
    CommandLine command_line("satconvert", "Converts logic between normal forms and file formats.",
                             {"echo 'B11 <=> P12 | P21' | satconvert --to cnf --trace",
                              "satconvert data/wumpus.kb --to dimacs -o wumpus.cnf",
                              "gen-nqueens 4 | satconvert --to dnf"});
    add_input_options(command_line, input);
    command_line
        .choice<Target>("--to", "FORM", target, "The normal form or file format", target_names())
        .required = true;
    command_line.text("-o,--output", "FILE", output, "Write to this file, whole or not at all");
    command_line.flag("--trace", trace, "Show the textbook's steps first, as comments");
    add_told_options(command_line, input);
    add_timeout_option(command_line, timeout);
    command_line.parse(argc, argv);
    refuse_if(trace && target.format == InputFormat::opb,
              "OPB starts with its header, so it takes no --trace");
    refuse_to_overwrite(output, input);
    input.read.counting = input.read.counting_is_optional = true;
    using enum InputFormat;
    const bool keeps_objectives =
        target.format == infix || target.format == wcnf || target.format == opb;
    input.objectives_advice = keeps_objectives ? "" : "--to infix, wcnf and opb keep them";
  }
};

Exit run(const ConvertCommand& command, const Limits& limits) {
  Document document = load(command.input, limits);
  document.kb.symbols().show_aliases();
  if (!document.queries.empty()) {
    warn_of_input(command.input, "the ASK section is left out; only the KB is converted");
  }

  std::optional<OutputFile> file;
  if (command.output != "-") file.emplace(command.output);
  const TextSink sink = [&](std::string_view text) {
    if (limits.reached()) throw Interrupted();
    file ? file->write(text) : write(text);
  };
  const auto [form, format] = command.target;
  ConversionOptions options{form};
  if (command.trace) {
    const std::string comment =
        format == InputFormat::dimacs || format == InputFormat::wcnf ? "c " : "# ";
    options.on_trace = [&sink, comment](std::string_view line) {
      sink(comment + std::string(line) + '\n');
    };
  }
  try {
    write_kb(to_normal_form(std::move(document.kb), options, limits), format, sink);
  } catch (const TooLarge& error) {
    throw Error(std::string(error.what()) + "; try --to tseitin, which stays small");
  }
  if (file) commit_answer(*file);
  return Exit::success;
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("satconvert", [&] {
    const ConvertCommand command(argc, argv);
    return supervise(command.timeout,
                     [&](const satkit::Limits& limits) { return run(command, limits); });
  });
}
