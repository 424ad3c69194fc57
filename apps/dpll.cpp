#include "satkit/dpll.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "common/count_request.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "core/text/quoting.hpp"
#include "dpll/model_list.hpp"
#include "io/bytes/output_file.hpp"
#include "satkit/solve.hpp"

namespace satkit::app {
namespace {

struct DpllCommand {
  InputOptions input;
  Report report;
  std::optional<double> timeout;

  DpllOptions search;
  bool looks_ahead = false;
  unsigned threads = 1;
  bool trace = false;
  std::string tree_path;

  bool all = false;
  std::optional<std::uint64_t> limit;
  bool count = false;
  std::optional<std::uint64_t> samples;
  std::optional<std::uint64_t> seed;
  CountRequest counting;

  /// Throws `UsageError` for options that do not go together.
  DpllCommand(int argc, const char* const* argv);
};

void check_combination(const DpllCommand& command) {
  const DpllOptions& search = command.search;
  const bool weighs = command.count || command.samples;
  const bool wants_many = command.all || weighs;
  const bool shapes_search = !search.unit_clause || search.pure_symbol || search.false_first ||
                             search.branching != Branching::first || command.trace ||
                             !command.tree_path.empty();
  refuse_if(search.pure_symbol && wants_many,
            "the pure-symbol rule loses models, so --pure goes with neither --all nor --count");
  refuse_if(command.all && command.count, "give --all or --count; --all counts what it lists");
  refuse_if(
      command.samples && (command.all || command.count || shapes_search || command.looks_ahead),
      "--sample draws from a count, so it goes with none of --all, --count and the options "
      "of the search");
  refuse_if(command.seed && !command.samples, "--seed needs --sample");
  refuse_if(command.limit && !command.all, "--limit needs --all");
  const CountRequest& counting = command.counting;
  refuse_if(!counting.projection.empty() && !wants_many,
            "--project needs --all or --count, or --sample");
  refuse_if(counting.is_plain && !wants_many, "--plain needs --all or --count, or --sample");
  refuse_if(counting.cache_megabytes && !weighs, "--cache needs --count or --sample");
  refuse_if(!counting.chances.empty() && !weighs, "--weight needs --count or --sample");
  refuse_if(command.count && (command.trace || !command.tree_path.empty()),
            "--count splits the KB and makes no DPLL calls to show; use --all to see the search");
  refuse_if(command.looks_ahead && (wants_many || shapes_search),
            "--branch lookahead finds one model by rules of its own, so it goes with none of -UCH, "
            "--pure, --false-first, --trace, --tree, --all and --count");
  refuse_if(command.threads != 1 && !command.looks_ahead, "--threads needs --branch lookahead");
}

DpllCommand::DpllCommand(int argc, const char* const* argv) {
  CommandLine command_line(
      "dpll",
      "Finds a model by backtracking search (DPLL), or lists, counts or samples the models.",
      {"dpll data/rain.cnf --trace", "gen-nqueens 8 | dpll -UCH --grid 8",
       "dpll data/australia.cnf --all --assume QR", "dpll data/australia.cnf --count"});
  std::optional<Branching> branching = Branching::first;
  add_input_options(command_line, input);
  add_told_options(command_line, input);
  add_optimal_option(command_line, input);
  command_line.flag("--no-unit", search.unit_clause,
                    "Turn the unit-clause heuristic off; -UCH is the same", false);
  command_line.alias("-UCH", "--no-unit");
  command_line.flag("--pure", search.pure_symbol, "Turn the pure-symbol rule on");
  command_line.flag("--false-first", search.false_first, "Try false before true");
  command_line.choice<std::optional<Branching>>("--branch", "RULE", branching,
                                                "How to choose a symbol; the default is first",
                                                {{"first", Branching::first},
                                                 {"moms", Branching::moms},
                                                 {"jw", Branching::jeroslow_wang},
                                                 {"jeroslow-wang", Branching::jeroslow_wang},
                                                 {"dlis", Branching::dlis},
                                                 {"lookahead", std::nullopt}});
  add_threads_option(command_line, threads);
  command_line.flag("--all", all, "List all models");
  command_line.number<std::uint64_t>("--limit", "N", limit, "List at most N models", {.least = 1});
  command_line.flag("--count", count, "Count the models exactly");
  command_line.number<std::uint64_t>(
      "--sample", "N", samples, "Draw N models, each as likely as any other, or as its weight says",
      {.least = 1});
  add_seed_option(command_line, seed);
  counting.add_options(command_line);
  command_line.flag("--trace", trace, "Explain each call");
  command_line.text("--tree", "FILE", tree_path, "Draw the search as a Graphviz file");
  report.add_options(command_line);
  add_timeout_option(command_line, timeout);
  command_line.parse(argc, argv);

  input.read.counting = (all || count || samples) && !counting.is_plain;
  looks_ahead = !branching;
  search.branching = branching.value_or(Branching::first);
  check_combination(*this);
  refuse_to_overwrite(tree_path, input);
}

using Cause = DpllCall::Cause;

std::string setting(Literal literal, const KB& kb) {
  return spelling_of(literal.variable(), kb.symbols()) + (literal.is_positive() ? "=T" : "=F");
}

std::string clause_in_words(std::size_t index, const KB& kb) {
  return fmt::format("clause {} {}", index, to_string(kb[index], kb.symbols()));
}

std::string cause_in_words(const DpllCall& call, const KB& kb) {
  switch (call.cause) {
    case Cause::start:
      break;
    case Cause::pure_symbol:
      return setting(call.literal, kb) + ", as the symbol is pure";
    case Cause::unit_clause:
      return setting(call.literal, kb) + ", forced by " + clause_in_words(call.unit_clause, kb);
    case Cause::first_branch:
      return "try " + setting(call.literal, kb);
    case Cause::second_branch:
      return "backtrack and try " + setting(call.literal, kb);
  }
  return "start with nothing assigned";
}

std::string escaped_for_graphviz(const std::string& text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') escaped += '\\';
    escaped += character;
  }
  return escaped;
}

// One line of a trace: why the call was made, and what it found.
std::string describe_call(const DpllCall& call, const KB& kb) {
  constexpr std::size_t deepest_indent = 40;
  std::string line = fmt::format("call {:>3}: {:{}}{}", call.number, "",
                                 std::min(call.depth, deepest_indent), cause_in_words(call, kb));
  if (call.finding == DpllCall::Finding::all_clauses_true) line += "; every clause is true";
  if (call.finding == DpllCall::Finding::false_clause) {
    line += "; " + clause_in_words(call.false_clause, kb) + " is false";
  }
  return line;
}

/// Draws the calls as a Graphviz tree. The file appears only once `finish` is called.
class SearchTree {
 public:
  SearchTree(const std::string& path, const KB& kb) : kb_(kb), file_(path) {
    file_.write("digraph dpll {\n  ordering=out;\n  node [shape=circle];\n");
  }

  void add(const DpllCall& call) {
    if (call.finding == DpllCall::Finding::all_clauses_true) {
      file_.write(
          fmt::format("  {} [label=\"\\N: model\", shape=box, color=green];\n", call.number));
    } else if (call.finding == DpllCall::Finding::false_clause) {
      file_.write(fmt::format("  {} [label=\"\\N: clause {} is false\", shape=box, color=red];\n",
                              call.number, call.false_clause));
    }
    callers_.resize(call.depth);
    if (!callers_.empty()) {
      std::string label = escaped_for_graphviz(setting(call.literal, kb_));
      if (call.cause == Cause::unit_clause) label += fmt::format(" (unit {})", call.unit_clause);
      if (call.cause == Cause::pure_symbol) label += " (pure)";
      const bool is_choice =
          call.cause == Cause::first_branch || call.cause == Cause::second_branch;
      file_.write(fmt::format("  {} -> {} [label=\" {}\"{}];\n", callers_.back(), call.number,
                              label, is_choice ? "" : ", style=dashed"));
    }
    callers_.push_back(call.number);
  }

  /// A search that did not run to its end is labelled so.
  void finish(bool was_cut_short) {
    if (was_cut_short) file_.write("  label=\"stopped before the search ended\";\n");
    file_.write("}\n");
    file_.commit();
  }

 private:
  const KB& kb_;
  OutputFile file_;
  std::vector<std::uint64_t> callers_;  // The latest call at each depth.
};

Answer answer_with_calls(Result result, std::uint64_t calls) {
  Answer answer{.result = std::move(result), .remarks = {fmt::format("DPLL_calls: {}", calls)}};
  answer.stats.add("calls", calls);
  return answer;
}

Exit look_ahead(const DpllCommand& command, const KB& kb, const Limits& limits) {
  const SolveResult result =
      solve(kb, {.engine = EngineKind::lookahead, .threads = command.threads}, limits);
  return command.report.finish(kb, answer_with_calls(result, result.statistics.nodes));
}

Exit search(const DpllCommand& command, const KB& kb,
            const std::optional<std::vector<Variable>>& projection, const Limits& limits) {
  std::optional<SearchTree> tree;
  if (!command.tree_path.empty()) tree.emplace(command.tree_path, kb);
  DpllOptions options = command.search;
  if (command.trace || tree) {
    options.on_call = [&](const DpllCall& call) {
      if (command.trace) command.report.detail(describe_call(call, kb));
      if (tree) tree->add(call);
    };
  }

  if (!command.all) {
    const DpllResult result = dpll(kb, options, limits);
    if (tree) tree->finish(result.status == Status::unknown);
    return command.report.finish(kb, answer_with_calls(result, result.calls));
  }
  ModelList list(command.report, kb, projection ? *projection : kb.symbols().in_order());
  // One model past the limit is looked for, to tell whether the list is complete.
  const auto visit = [&](const Assignment& model) {
    if (list.size() == command.limit) return false;
    list.add(model);
    return true;
  };
  const ModelListResult result = for_each_model(kb, visit, {options, projection}, limits);
  if (tree) tree->finish(!result.complete);
  return list.finish(result);
}

Exit sample(const DpllCommand& command, const KB& kb, const SampleOptions& options,
            const Limits& limits) {
  const auto& projection = options.counting.projection;
  ModelList list(command.report, kb, projection ? *projection : kb.symbols().in_order());
  const auto visit = [&](const Assignment& model) { list.add(model); };
  return list.finish(sample_models(kb, visit, options, limits), options);
}

Exit run(const DpllCommand& command, const Limits& limits) {
  Document document = load(command.input, limits);
  keep_to_optimal(document.kb, command.input, limits);
  command.report.describe(document);
  command.report.show_clauses(document);
  const CountOptions counting = command.counting.options_for(document.kb);
  command.counting.remark_on_file(command.report, document.kb, command.count || command.samples);
  if (command.count) return report_count(command.report, document.kb, counting, limits);
  if (command.samples) {
    return sample(command, document.kb, {*command.samples, given_or_drawn(command.seed), counting},
                  limits);
  }
  if (command.looks_ahead) return look_ahead(command, document.kb, limits);
  return search(command, document.kb, counting.projection, limits);
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("dpll", [&] {
    const DpllCommand command(argc, argv);
    return supervise(
        command.timeout, [&](const satkit::Limits& limits) { return run(command, limits); },
        [&] { return command.report.give_up(); });
  });
}
