#include "entails/command.hpp"

#include <string_view>

#include <fmt/format.h>

namespace satkit::app {
namespace {

// An option takes one value, so `--equivalent F G` is read as `--equivalent F --equivalent G`.
std::vector<const char*> with_equivalent_repeated(int argc, const char* const* argv) {
  std::vector<const char*> words(argv, argv + argc);
  for (std::size_t index = 1; index < words.size(); ++index) {
    const std::string_view word = words[index];
    if (word != "--equivalent" && !word.starts_with("--equivalent=")) continue;
    const std::size_t second = index + (word == "--equivalent" ? 2 : 1);
    if (second < words.size() && !std::string_view(words[second]).starts_with("--")) {
      words.insert(words.begin() + static_cast<std::ptrdiff_t>(second), "--equivalent");
    }
    break;
  }
  return words;
}

void check_combination(const EntailsCommand& command) {
  const QueryOptions& queries = command.queries;
  const InputOptions& input = queries.input;
  const ReasoningMethod method = command.reasoning.method;
  refuse_if(!command.equivalent.empty() && command.equivalent.size() != 2,
            "--equivalent takes two formulas");
  refuse_if(!command.valid.empty() && !command.equivalent.empty(),
            "give --valid or --equivalent, not both");
  const bool speaks_of_a_kb = !input.files.empty() || !input.assumptions.empty() ||
                              !input.told.empty() || !input.read.with.empty() ||
                              !input.lets.empty() || !input.data.empty() ||
                              !queries.asked.empty() || command.facts || command.interactive;
  refuse_if(
      command.needs_no_kb() && speaks_of_a_kb,
      "--valid and --equivalent take no KB and no other question; put each formula in quotes");
  const bool has_trace = method == ReasoningMethod::resolution ||
                         method == ReasoningMethod::elimination ||
                         method == ReasoningMethod::chaining;
  refuse_if(
      command.trace && !has_trace,
      "--trace needs --engine resolution, elimination or chaining; --steps gives a proof with "
      "any engine");
  CountRequest counting = command.counting;
  if (command.interactive) counting.is_plain = false;
  refuse_if(!command.probability && !counting.is_empty(),
            "--weight, --project, --plain and --cache need --probability");
  refuse_if(command.probability && (command.why || command.facts || command.interactive ||
                                    command.needs_no_kb() || method != ReasoningMethod::cdcl),
            "--probability counts models, so it goes with none of --why, --steps, --facts, "
            "--valid, --equivalent, --interactive and --engine");
  refuse_if(
      command.fix && (command.why || command.facts || command.probability || command.interactive ||
                      command.needs_no_kb() || !queries.asked.empty() || input.files.size() > 1 ||
                      input.only_optimal || method != ReasoningMethod::cdcl),
      "--fix is a question of its own, so it takes no query, no other question, and neither "
      "--optimal nor --engine");
  if (!command.interactive) return;
  refuse_if(input.only_optimal, "in the shell the optimum changes with each sentence; type 'best'");
  refuse_if(!queries.asked.empty() || input.files.size() > 1 || command.why || command.facts,
            "with --interactive, type the questions in the shell");
  refuse_if(method != ReasoningMethod::cdcl, "the shell always uses --engine cdcl");
  refuse_if(command.report.format == OutputFormat::competition, "the shell prints text or json");
  refuse_if(!input.files.empty() && input.path() == "-",
            "the shell reads its commands from standard input, so the KB must be a file");
}

}  // namespace

EntailsCommand::EntailsCommand(int argc, const char* const* argv) {
  CommandLine command_line(
      "entails", "Decides what a knowledge base of any size entails, and says why.",
      {"entails data/unicorn.kb --ask magical --why",
       "entails data/unicorn.kb --ask horned --steps",
       "entails data/wumpus.kb --tell '~B11' --tell B21 --facts",
       "entails data/modus-ponens.kb --ask Q --engine resolution --trace",
       "entails --equivalent 'a => b' '~b => ~a'", "entails --interactive data/wumpus.kb"});
  add_query_options(command_line, queries);
  command_line.flag(
      "--why", why,
      "Give a minimal set of sentences that is enough; with no query, one that clashes");
  command_line.flag("--steps", reasoning.steps,
                    "Also give a resolution refutation from those sentences");
  command_line.flag("--facts", facts, "List every literal that the KB entails");
  command_line.flag("--fix", fix, "Give the fewest sentences to drop so that there is a model");
  command_line.text("--valid", "F", valid, "Is F true in every world? Needs no KB");
  command_line.texts("--equivalent", "F G", equivalent,
                     "Are F and G true in the same worlds? Needs no KB");
  command_line.flag("--interactive", interactive, "Tell and ask in a shell, or through a pipe");
  command_line.choice<ReasoningMethod>("--engine", "ENGINE", reasoning.method,
                                       "How to decide; the default is cdcl",
                                       {{"cdcl", ReasoningMethod::cdcl},
                                        {"dpll", ReasoningMethod::dpll},
                                        {"table", ReasoningMethod::table},
                                        {"resolution", ReasoningMethod::resolution},
                                        {"elimination", ReasoningMethod::elimination},
                                        {"chaining", ReasoningMethod::chaining}});
  command_line.flag("--trace", trace, "Show each step of resolution, elimination or chaining");
  command_line.number<std::size_t>(
      "--max-literals", "N", reasoning.resolution.max_literals,
      fmt::format(
          "How far resolution, elimination and --steps may outgrow the KB; the default is {}",
          reasoning.resolution.max_literals),
      {.most = max_literals});
  report.add_options(command_line);
  add_threads_option(command_line, reasoning.threads);
  add_timeout_option(command_line, timeout);
  command_line.group("Probability");
  command_line.flag(
      "--probability", probability,
      "Give the share of the KB's models in which each query holds; with no query, each symbol");
  counting.add_options(command_line);

  const std::vector<const char*> words = with_equivalent_repeated(argc, argv);
  command_line.parse(static_cast<int>(words.size()), words.data());
  why |= reasoning.steps;
  queries.input.read.counting = (probability || interactive) && !counting.is_plain;
  queries.input.read.counting_is_optional = interactive;
  if (interactive) queries.input.objectives_advice.clear();  // The session says so itself.
  if (fix) queries.input.objectives_advice = "--fix counts sentences";
  check_combination(*this);
}

}  // namespace satkit::app
