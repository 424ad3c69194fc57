#include "satsolve/options.hpp"

#include <filesystem>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace satkit::app {
namespace {

void add_path_option(CommandLine& command_line, std::string name, std::string value_name,
                     std::optional<std::string>& target, std::string help) {
  const auto take = [&target](const std::string& path) {
    if (path.empty()) throw UsageError("the name is empty");
    target = path;
  };
  command_line.add({std::move(name), std::move(value_name), std::move(help), take});
}

void add_engine_option(CommandLine& command_line, std::optional<EngineKind>& target) {
  std::vector<std::pair<std::string, std::optional<EngineKind>>> choices{{"auto", std::nullopt}};
  for (const EngineKind engine :
       {EngineKind::cdcl, EngineKind::lookahead, EngineKind::local, EngineKind::parity,
        EngineKind::symmetry, EngineKind::simulation, EngineKind::counting}) {
    choices.emplace_back(to_string(engine), engine);
  }
  choices.emplace_back("cardinality", EngineKind::cardinality);
  command_line.choice<std::optional<EngineKind>>(
      "--engine", "ENGINE", target, "The method; auto, the default, shares the work among all",
      choices);
}

void add_output_options(CommandLine& command_line, SatsolveCommand& command) {
  command_line.group("Proofs and cores");
  add_path_option(command_line, "--proof", "OUT", command.proof_path,
                  "If there is no model, or no better one, write a proof of that");
  command_line.choice<ProofFormat>(
      "--proof-format", "FORMAT", command.proof_format,
      "text (the default) and binary are DRAT; lrat is trimmed and has hints; sr lets symmetry "
      "breaking take part",
      {{"text", ProofFormat::text},
       {"binary", ProofFormat::binary},
       {"lrat", ProofFormat::lrat},
       {"sr", ProofFormat::sr}});
  add_path_option(command_line, "--proof-cnf", "OUT", command.proof_cnf_path,
                  "Write the DIMACS file that the proof refutes; by default that is the proof's "
                  "name and .cnf, if the input is not that file");
  add_path_option(command_line, "--core", "OUT", command.core_path,
                  "If there is no model, write the clauses that the refutation uses, as DIMACS");
  command_line.group("Splitting");
  command_line.number<std::size_t>("--cubes", "N", command.cube_count,
                                   "Do not solve, but split into this many problems for satbatch",
                                   {1, 1'000'000});
  add_path_option(command_line, "--out-dir", "DIR", command.out_dir, "Where --cubes puts them");
}

void add_switches(CommandLine& command_line, SolveOptions& options) {
  command_line.group("Switches, which change the speed alone");
  command_line.flag("--no-symmetry", options.symmetry, "Do not look for symmetries to break",
                    false);
  command_line.flag("--no-parity", options.parity, "Do not look for XOR constraints", false);
  command_line.group("Switches for the techniques of clause learning");
  for (const Technique& technique : all_techniques()) {
    command_line.flag(fmt::format("--no-{}", technique.name), options.techniques.*technique.enabled,
                      fmt::format("Switch off: {}", technique.summary), false);
  }
}

// Kissat and CaDiCaL take the proof's name as a second argument.
void check_files(const std::vector<std::string>& files) {
  if (files.size() != 2) return;
  // A file that is there may be a second problem, which a proof would replace.
  std::error_code ignored;
  const bool is_taken = std::filesystem::exists(files[1], ignored);
  throw UsageError(fmt::format(
      "2 files are given; to write a proof, give --proof {}; to run many problems, use satbatch",
      is_taken ? "OUT" : files[1]));
}

void check_engine(const SatsolveCommand& command) {
  const SolveOptions& options = command.solve;
  const std::optional<EngineKind> engine = options.engine;
  const bool is_refutation_wanted = command.proof_path || command.core_path;
  refuse_if(is_refutation_wanted && engine == EngineKind::local,
            fmt::format("local search refutes nothing, so {} needs another engine",
                        command.proof_path ? "--proof" : "--core"));
  refuse_if(is_refutation_wanted && engine == EngineKind::simulation,
            "simulation gives no proof or core; use another engine");
  refuse_if(engine == EngineKind::parity && !options.parity, "--no-parity leaves no engine");
  refuse_if(
      options.max_conflicts && engine && engine != EngineKind::cdcl && engine != EngineKind::parity,
      "--conflicts limits clause learning, which this engine does not use");
  if (engine != EngineKind::symmetry) return;
  refuse_if(!options.symmetry, "--no-symmetry leaves no engine");
  refuse_if(command.core_path.has_value(), "symmetry breaking gives no core; use another engine");
  refuse_if(command.proof_path && command.proof_format != ProofFormat::sr,
            "a proof of symmetry breaking needs --proof-format sr");
}

void check_combination(const SatsolveCommand& command) {
  refuse_if(command.proof_format && !command.proof_path, "--proof-format needs --proof");
  refuse_if(command.proof_cnf_path && !command.proof_path, "--proof-cnf needs --proof");
  refuse_if(command.out_dir && !command.cube_count, "--out-dir needs --cubes");
  if (!command.cube_count) return;
  refuse_if(!command.out_dir || command.out_dir == "-",
            "--cubes needs --out-dir, with a folder's name");
  refuse_if(command.proof_path.has_value(),
            "--cubes proves nothing; give --check-proofs to the satbatch that solves the parts");
  refuse_if(command.core_path || command.solve.max_conflicts,
            "--cubes does not solve, so it takes neither --core nor --conflicts");
  refuse_if(command.why, "--cubes does not solve, so it takes no --why");
  refuse_if(!command.input.assumptions.empty(),
            "the parts must cover the whole file, so --cubes cannot take --assume");
  refuse_if(command.solve.engine && command.solve.engine != EngineKind::lookahead,
            "--cubes splits by look-ahead; give --engine when the parts are solved");
}

}  // namespace

SatsolveCommand::SatsolveCommand(int argc, const char* const* argv) {
  CommandLine command_line(
      "satsolve",
      "Decides satisfiability, or finds the best model, by the fastest means at hand; with a proof "
      "if asked.",
      {"satsolve problem.cnf", "satsolve problem.cnf.xz --threads 0 --timeout 600",
       "satsolve problem.wcnf --timeout 60", "satsolve graph.kb --minimize 'used[*]' --why",
       "gen-pigeonhole 11 10 | satsolve",
       "satsolve problem.cnf --proof problem.drat; satcheck problem.cnf --proof problem.drat",
       "satsolve problem.cnf --proof problem.sr --proof-format sr --trace",
       "satsolve problem.cnf --engine cdcl --no-vivify --format competition",
       "satsolve problem.cnf --cubes 256 --out-dir parts"});
  add_input_options(command_line, input);
  add_told_options(command_line, input);
  add_engine_option(command_line, solve.engine);
  add_threads_option(command_line, solve.threads);
  add_timeout_option(command_line, timeout);
  command_line.number<std::uint64_t>(
      "--conflicts", "N", solve.max_conflicts,
      "Answer unknown after so many conflicts; unlike a time, this repeats exactly with --seed");
  add_seed_option(command_line, seed);
  report.add_options(command_line);
  command_line.flag("--trace", trace, "Tell which engines are chosen, and what they find");
  command_line.flag("--why", why,
                    "Give a minimal set of sentences that rules out a better model, or any");
  add_output_options(command_line, *this);
  add_switches(command_line, solve);
  command_line.parse(argc, argv);
  input.objectives_advice = cube_count ? "the parts have only the clauses" : "";
  check_files(input.files);
  check_engine(*this);
  check_combination(*this);
}

}  // namespace satkit::app
