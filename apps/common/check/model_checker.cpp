#include "common/check/model_checker.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"

namespace satkit {
namespace {

constexpr std::string_view model_label = "model:";

// Takes the text up to the first of the separators from `rest`, and that separator.
std::string_view take_until(std::string_view& rest, std::string_view separators) {
  const std::string_view part = rest.substr(0, rest.find_first_of(separators));
  rest.remove_prefix(std::min(part.size() + 1, rest.size()));
  return part;
}

}  // namespace

void ModelChecker::read(std::string_view output) {
  if (output.starts_with("\xEF\xBB\xBF")) output.remove_prefix(3);
  // Our own text output repeats the KB, where a sentence may start with a symbol `v` or `s`.
  const bool repeats_kb = output.starts_with("format: ") && output.find("\nmodel:") != output.npos;
  const bool has_status = !repeats_kb && read_numbered(output);
  std::string_view rest = output;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = take_until(rest, "\n");
    const bool has_pairs =
        line.find('=') != std::string_view::npos || line.size() <= model_label.size() + 2;
    if (line.starts_with(model_label) && has_pairs)
      read_named(line.substr(model_label.size()), number);
  }
  if (result_.model_count == 0 && (!has_status || output.starts_with("SAT")))
    read_pasted_models(output, kb_->symbols(), *this);
}

bool ModelChecker::read_numbered(std::string_view output) {
  SolverOutputParser parser({.variable_count = kb_->variable_count(),
                             .on_model = [this](const Assignment& model) { check(model); },
                             .kb = kb_});
  // Literals and nothing else are one list of values, wherever the lines break.
  const bool is_bare = output.find_first_not_of("-0123456789 \t\r\n") == std::string_view::npos;
  while (is_bare && !output.empty()) {
    for (const std::string_view piece : {std::string_view("v "), take_until(output, "\n")}) {
      parser.feed(piece);
    }
    parser.feed("\n");
  }
  parser.feed(output);
  const SolverOutput parsed = parser.finish();
  result_.foreign_values += parsed.foreign_values;
  claim(parsed.costs);
  result_.claims_optimum = parsed.claims_optimum;
  if (parsed.fault) reject(parsed.fault->cause, parsed.fault->line);
  if (parsed.status == Status::unsat) {
    reject("the output says that there is no model, which only a proof can show");
  }
  return parsed.status.has_value();
}

void ModelChecker::read_named(std::string_view values, std::size_t line) {
  while (!values.empty()) {
    std::size_t size = 0;
    while (size < values.size() && std::string_view(" \t\r").find(values[size]) == values.npos) {
      size += std::max<std::size_t>(quoted_size(values.substr(size)), 1);
    }
    const std::string word(values.substr(0, size));
    values.remove_prefix(std::min(size + 1, values.size()));
    if (word.ends_with("=T") || word.ends_with("=F")) {
      set(name_of(word.substr(0, word.size() - 2)), word.back() == 'T', line);
    } else if (!word.empty()) {
      reject("expected values such as a=T or b=F", line);
    }
  }
  end_model();
}

void ModelChecker::set(std::string_view name, bool value, std::size_t line) {
  const std::optional<Variable> variable = kb_->symbols().find(name);
  if (!variable) {
    ++result_.foreign_values;
  } else if (named_.value(*variable) == to_truth(!value)) {
    reject(fmt::format("{} is given as both true and false", name), line);
  } else {
    named_.set(*variable, value);
  }
}

void ModelChecker::end_model() { check(std::exchange(named_, {})); }

void ModelChecker::check(const Assignment& model) {
  if (!result_.verified()) return;
  const std::size_t number = ++result_.model_count;
  result_.fault = find_model_fault(*kb_, model);
  if (result_.fault) {
    reject((number > 1 ? fmt::format("in model {}, ", number) : "") + result_.fault->cause);
    return;
  }
  if (!kb_->objectives().empty()) last_ = model;
  std::size_t open = kb_->symbols().user_count();
  for (std::uint32_t index = 0; index < model.size(); ++index) {
    const Variable variable(index);
    if (model.value(variable) != Truth::unassigned && !kb_->symbols().is_helper(variable)) --open;
  }
  result_.open_symbols = std::max(result_.open_symbols, open);
}

void ModelChecker::reject(std::string cause, std::size_t line) {
  if (!result_.verified()) return;
  result_.cause = std::move(cause);
  result_.output_line = line;
}

ModelCheck ModelChecker::finish() {
  if (result_.model_count == 0) reject("the output holds no model");
  if (result_.verified() && !kb_->objectives().empty()) {
    CheckedCost checked = check_cost(*kb_, last_, claimed_);
    result_.values = std::move(checked.values);
    if (!checked.fault.empty()) reject(std::move(checked.fault));
  }
  return std::move(result_);
}

}  // namespace satkit
