#include "entails/session.hpp"

#include <pwd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <numeric>
#include <system_error>
#include <variant>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/output_files.hpp"
#include "common/report/optimum.hpp"
#include "core/text/spelling.hpp"
#include "core/text/strings.hpp"
#include "entails/notes.hpp"

namespace satkit::app {
namespace {

std::string verdict_line(const Entailment& entailment, bool is_quiet) {
  const std::string_view word = answer_word(entailment);
  if (is_quiet || entailment.verdict == Verdict::unknown) return std::string(word);
  return fmt::format("{} ({}{})", word, to_string(entailment.verdict),
                     is_vacuous(entailment) ? ", as the KB has no model" : "");
}

// No shell has seen the path, so `~/a` and `~user/a` are still as they were typed.
std::string with_home(std::string path) {
  const std::size_t slash = path.find('/');
  if (!path.starts_with('~') || slash == std::string::npos) return path;
  const char* home = std::getenv("HOME");
  if (slash > 1) {
    const passwd* const user = getpwnam(path.substr(1, slash - 1).c_str());
    home = user != nullptr ? user->pw_dir : nullptr;
  }
  return home != nullptr ? path.replace(0, slash, home) : path;
}

std::string file_named(const std::string& path) {
  const bool is_quoted = path.size() > 2 && path.front() == path.back() &&
                         (path.front() == '"' || path.front() == '\'');
  if (path == "-") throw Error("give the name of a file");
  return with_home(is_quoted ? path.substr(1, path.size() - 2) : path);
}

}  // namespace

std::span<const Session::Command> Session::commands() {
  static constexpr Command all[] = {
      {"tell", "FORMULA", "add a sentence", &Session::tell},
      {"ask", "FORMULA", "is it entailed, refuted or undetermined?", &Session::ask},
      {"why", "[FORMULA]", "ask and explain, or find sentences that clash", &Session::why},
      {"facts", "", "list every literal that is entailed", &Session::facts},
      {"model", "", "show a model", &Session::model},
      {"best", "", "show a best model by the objectives", &Session::best},
      {"count", "", "count the models", &Session::count},
      {"probability", "[FORMULA]", "give its share of the models, or that of each symbol",
       &Session::probability},
      {"sample", "[SEED]", "draw a model, each as likely as any other", &Session::sample},
      {"retract", "NUMBER|FORMULA", "remove a sentence", &Session::retract},
      {"list", "", "show the sentences with their numbers", &Session::list},
      {"load", "FILE", "add the sentences of a file", &Session::load},
      {"data", "NAME=FILE", "supply a given that is loaded or told later", &Session::data},
      {"save", "FILE", "write the sentences to a file", &Session::save},
      {"clear", "", "remove all sentences", &Session::clear},
      {"help", "", "show this list", &Session::help},
      {"quit", "", "leave, as exit and Ctrl-D do", &Session::quit},
  };
  return all;
}

Session::Session(KB kb, const EntailsCommand& command)
    : report_(command.report),
      input_(command.queries.input),
      data_(data_of(input_)),
      options_(command.reasoning),
      reasoner_(std::move(kb), options_) {
  worlds_.emplace(this->kb());
}

Reply Session::execute(const Request& request, const Limits& limits) {
  std::string name(request.command);
  std::ranges::transform(name, name.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  if (name == "exit") name = "quit";
  const auto command = std::ranges::find(commands(), name, &Command::name);
  if (command == commands().end()) {
    std::vector<std::string> names;
    for (const Command& known : commands()) names.emplace_back(known.name);
    throw Error(fmt::format("there is no command '{}'; the nearest is '{}', and 'help' lists all",
                            request.command, nearest_spelling(name, names).value_or("tell")));
  }
  const bool is_optional = command->argument.starts_with('[');
  if (!is_optional && command->argument.empty() != request.argument.empty()) {
    throw Error(fmt::format("'{}' takes {}", name,
                            command->argument.empty() ? "nothing after it" : command->argument));
  }
  return (this->*command->handler)(std::string(request.argument), limits);
}

Reply Session::tell(const std::string& sentence, const Limits& limits) {
  for (Diagnostic& warning :
       reasoner_.tell(sentence, {.strict = input_.read.strict, .data = data_}, limits)) {
    warn(std::move(warning.cause));
  }
  was_told_ = true;
  return changed("ok");
}

Reply Session::ask(const std::string& query, const Limits& limits) {
  return judge(query, false, limits);
}

Reply Session::why(const std::string& query, const Limits& limits) {
  if (!query.empty()) return judge(query, true, limits);
  const Diagnosis diagnosis = reasoner_.why(limits);
  Reply reply = reply_with(diagnosis);
  if (diagnosis.clash) add_reason(reply, *diagnosis.clash);
  return reply;
}

Reply Session::judge(const std::string& text, bool explain, const Limits& limits) {
  ParsedFormula parsed = reasoner_.parse(text);
  note_objectives_passed_over();
  const Query query{text, std::move(parsed.formula)};
  // Symbols that only the query has stay out of the KB, but its worlds show them.
  std::optional<KB> wider_kb;
  std::optional<CheckedModels> wider_worlds;
  for (Diagnostic& warning : parsed.warnings) warn(std::move(warning.cause));
  if (!parsed.new_names.empty()) {
    warn(unknown_symbol_warning(parsed.new_names.front(), kb().symbols(), kb().variable_count()));
    wider_worlds.emplace(wider_kb.emplace(kb()));
    for (const std::string& name : parsed.new_names) wider_kb->symbols().intern(name);
  }
  CheckedModels& worlds = wider_worlds ? *wider_worlds : *worlds_;

  const Explanation answer = explain ? reasoner_.why(query.formula, limits)
                                     : Explanation{reasoner_.ask(query.formula, limits)};
  check_entailment(query, answer, worlds);
  Reply reply{verdict_line(answer, report_.quiet)};
  if (is_json()) reply.json = verdict_json(text, answer, worlds);
  if (answer.reason) add_reason(reply, *answer.reason);
  if (!explain || answer.verdict != Verdict::undetermined) return reply;
  if (is_json()) {
    reply.json.add("supporting_model", worlds.json(*answer.supporting_model));
  } else {
    reply.items = {labelled("counter-model", worlds.values(*answer.counter_model)),
                   labelled("supporting model", worlds.values(*answer.supporting_model))};
  }
  return reply;
}

Reply Session::facts(const std::string&, const Limits& limits) {
  note_objectives_passed_over();
  const Facts found = reasoner_.facts(limits);
  if (found.model) worlds_->check(*found.model);
  Reply reply{facts_line(found, kb().symbols(), is_json() ? ViewOptions() : report_.view)};
  reply.json.add("status", to_string(found.status)).merge(facts_json(found, kb().symbols()));
  return reply;
}

Reply Session::model(const std::string&, const Limits& limits) {
  note_objectives_passed_over();
  return reply_with(reasoner_.model(limits));
}

Reply Session::best(const std::string&, const Limits& limits) {
  if (kb().objectives().empty()) throw Error("the KB has no objective and no wish");
  const OptimizeResult best = optimize(kb(), {.threads = options_.threads}, limits);
  Reply reply = reply_with(best);
  reply.json.merge(optimum_json(kb(), best));
  if (!best.model || is_json()) return reply;
  reply.items = {std::exchange(reply.headline, optimum_line(kb(), best))};
  for (const std::string& wish : broken_wish_lines(kb(), *best.model, input_.path())) {
    reply.items.push_back("broken: " + wish);
  }
  return reply;
}

Reply Session::count(const std::string&, const Limits& limits) {
  note_objectives_passed_over();
  const CountResult result = reasoner_.count(limits);
  if (result.status == Status::unknown) return reply_with({});
  return {number_in(result),
          {},
          JsonObject().add("status", to_string(result.status)).merge(count_member(result))};
}

Reply Session::probability(const std::string& query, const Limits& limits) {
  note_objectives_passed_over();
  const CountOptions options = CountRequest().options_for(kb());
  std::vector<Query> queries;
  if (query.empty()) queries = queries_for_all(kb(), {}, options);
  for (const Variable symbol : symbols_of_pattern(query, kb().symbols())) {
    queries.push_back(query_for(symbol, kb().symbols()));
  }
  const bool is_list = query.empty() || !queries.empty();
  // Symbols that only the query has stay out of the KB.
  std::optional<KB> wider_kb;
  if (!is_list) {
    ParsedFormula parsed = reasoner_.parse(query);
    for (Diagnostic& warning : parsed.warnings) warn(std::move(warning.cause));
    for (const std::string& name : parsed.new_names) {
      if (!wider_kb) warn(unknown_symbol_warning(name, kb().symbols(), kb().variable_count()));
      (wider_kb ? *wider_kb : wider_kb.emplace(kb())).symbols().intern(name);
    }
    queries.push_back({query, std::move(parsed.formula)});
  }
  std::vector<Probability> found(queries.size());
  find_probabilities(wider_kb ? *wider_kb : kb(), queries, options, limits,
                     [&](std::size_t place, Probability one) { found[place] = std::move(one); });
  if (!is_list) return {probability_text(found[0]), {}, probability_json(query, found[0])};
  Reply reply{counted(queries.size(), "symbol")};
  std::vector<JsonObject> objects;
  for (std::size_t place = 0; place < queries.size(); ++place) {
    reply.items.push_back(labelled(queries[place].text, probability_text(found[place])));
    objects.push_back(probability_json(queries[place].text, found[place]));
  }
  reply.json.add("queries", objects);
  return reply;
}

Reply Session::sample(const std::string& seed, const Limits& limits) {
  note_objectives_passed_over();
  const SampleOptions options{.seed = seed.empty() ? given_or_drawn({})
                                                   : parse_whole_number(seed, 0, UINT64_MAX)};
  Result result;
  const auto keep = [&](const Assignment& model) { result.model = model; };
  result.status = sample_models(kb(), keep, options, limits).status;
  return reply_with(result);
}

Reply Session::retract(const std::string& which, const Limits&) {
  const std::size_t index = index_of(which);
  const std::string sentence = to_string(kb().sentence(index), kb());
  reasoner_.retract(index);
  Reply reply = changed(labelled("retracted", sentence));
  reply.json.add("retracted", sentence);
  return reply;
}

std::size_t Session::index_of(const std::string& which) const {
  if (kb().sentence_count() == 0) throw Error("the KB has no sentence to retract");
  if (which.find_first_not_of("0123456789") == std::string::npos) {
    return parse_whole_number(which, 1, kb().sentence_count()) - 1;
  }
  const std::optional<std::size_t> index = reasoner_.find(which);
  if (!index) throw Error("no sentence is spelled like that; 'list' shows them with their numbers");
  return *index;
}

Reply Session::list(const std::string&, const Limits&) {
  std::vector<std::size_t> all(kb().sentence_count());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::string> objectives;
  for (const Objective& objective : kb().objectives()) {
    std::ranges::move(to_statements(objective, kb().symbols()), std::back_inserter(objectives));
  }
  Reply reply{counted(all.size(), "sentence")};
  if (is_json()) {
    reply.json.add("sentences", sentences_json(kb(), all, Numbers::show));
    if (!objectives.empty()) reply.json.add("objectives", objectives);
  } else {
    reply.items = numbered_lines(all);
    std::ranges::move(objectives, std::back_inserter(reply.items));
  }
  return reply;
}

Reply Session::load(const std::string& path, const Limits& limits) {
  Document document =
      read_document(file_named(path),
                    {.format = input_.read.format,
                     .strict = input_.read.strict,
                     .counting = input_.read.counting,
                     .definitions = kb().symbols().definitions(),
                     .counting_is_optional = true,
                     .joins = kb().variable_count() == 0 ? nullptr : &kb().symbols(),
                     .data = data_,
                     .allows_unused = true},
                    limits);
  print_warnings(document.warnings);
  document.kb.symbols().show_aliases();
  const std::size_t before = kb().sentence_count();
  if (before == 0 && kb().passages().empty() && kb().objectives().empty()) {
    reasoner_ = Reasoner(std::move(document.kb), options_);
  } else {
    reasoner_.tell(document.kb);
  }
  return changed("added " + counted(kb().sentence_count() - before, "sentence"));
}

Reply Session::data(const std::string& pair, const Limits&) {
  const std::size_t sign = pair.find('=');
  const std::string name(trimmed(pair.substr(0, sign)));
  const std::string path(sign == std::string::npos ? "" : trimmed(pair.substr(sign + 1)));
  if (name.empty() || path.empty()) throw Error("'data' takes NAME=FILE");
  const std::string file = file_named(path);
  if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
    throw Error("there is no file " + file);
  }
  data_.push_back({name, DataFile{file, input_.has_no_header}});
  return changed("ok");
}

Reply Session::save(const std::string& path, const Limits&) {
  InputOptions all_read = input_;
  for (const Data& supplied : data_)
    all_read.read.with.push_back(std::get<DataFile>(supplied.value).path);
  try {
    refuse_to_overwrite(file_named(path), all_read);
  } catch (const UsageError& error) {
    throw Error(std::string(error.what()) + "; save under another name");
  }
  reasoner_.save(file_named(path));
  was_told_ = false;
  return changed("saved " + counted(kb().sentence_count(), "sentence"));
}

Reply Session::clear(const std::string&, const Limits&) {
  reasoner_ = Reasoner({}, options_);
  was_told_ = false;
  return changed("ok");
}

Reply Session::help(const std::string&, const Limits&) {
  Reply reply{"commands"};
  for (const Command& command : commands()) {
    const std::string usage = fmt::format("{} {}", command.name, command.argument);
    reply.items.push_back(fmt::format("{:<23} {}", usage, command.help));
  }
  reply.json.add("commands", reply.items);
  return reply;
}

Reply Session::quit(const std::string&, const Limits&) {
  is_over_ = true;
  return {};
}

Reply Session::reply_with(const Result& result) {
  Reply reply{result.status == Status::unsat ? "the KB has no model" : "unknown"};
  reply.json.add("status", to_string(result.status));
  if (result.model && is_json()) reply.json.add("model", worlds_->json(*result.model));
  if (result.model && !is_json()) {
    reply.headline = report_.view.is_empty()
                         ? labelled("model", worlds_->values(*result.model))
                         : ModelView(kb().symbols(), report_.view).text(*result.model);
  }
  return reply;
}

void Session::note_objectives_passed_over() {
  if (kb().objectives().empty() || has_noted_objectives_) return;
  warn("the objectives are passed over; only 'best' heeds them");
  has_noted_objectives_ = true;
}

void Session::warn(std::string cause) {
  if (input_.read.strict) throw Error(cause);
  warnings_.push_back({.severity = Diagnostic::Severity::warning, .cause = std::move(cause)});
}

Reply Session::changed(std::string headline) {
  worlds_.emplace(kb());
  Reply reply{std::move(headline)};
  reply.json.add("ok", true).add("sentence_count", kb().sentence_count());
  return reply;
}

std::vector<std::string> Session::numbered_lines(std::span<const std::size_t> indices) const {
  std::vector<std::string> lines;
  for (const std::size_t index : indices) {
    lines.push_back(fmt::format("{}. {}", index + 1, to_string(kb().sentence(index), kb())));
  }
  return lines;
}

void Session::add_reason(Reply& reply, const Reason& reason) const {
  if (is_json()) {
    reply.json.merge(reason_json(kb(), reason, Numbers::show));
    return;
  }
  const std::string_view words =
      reason.hypothesis == Hypothesis::none ? ", as these clash" : " because";
  reply.headline += reason.sentences.empty() ? " by logic alone" : words;
  if (!reason.minimal) reply.headline += may_not_be_minimal;
  reply.items = numbered_lines(reason.sentences);
  if (!reason.argument.empty()) reply.items.push_back(argument_line(reason));
}

}  // namespace satkit::app
