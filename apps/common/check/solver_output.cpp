#include "common/check/solver_output.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/text/strings.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

constexpr std::size_t longest_value = 24;
constexpr std::size_t longest_quoted_sentence = 200;

bool is_gap(char byte) { return byte == ' ' || byte == '\t' || byte == '\r'; }
bool starts_number(char byte) { return byte == '-' || (byte >= '0' && byte <= '9'); }

std::string printable(std::string_view text) {
  std::string shown(text.substr(0, longest_value));
  std::ranges::replace_if(shown, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  return shown;
}

std::optional<Status> status_named(std::string_view word) {
  if (word == "SATISFIABLE" || word == "SAT") return Status::sat;
  if (word == "UNSATISFIABLE" || word == "UNSAT") return Status::unsat;
  if (word == "UNKNOWN" || word == "INDETERMINATE" || word == "INDET") return Status::unknown;
  return std::nullopt;
}

// Without a plus, or zeros that end its decimals.
std::string plain_decimal(std::string text) {
  if (text.starts_with('+')) text.erase(0, 1);
  if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

bool always_holds(ClauseView clause, const Assignment& model) {
  const Truth value = model.value(clause);
  return value == Truth::is_true || (value == Truth::unassigned && Clause(clause).is_tautology());
}

Truth value_of(const Sentence& sentence, const KB& kb, const Assignment& model) {
  const Truth value = sentence.formula != nullptr ? sentence.formula->value(model)
                                                  : model.value(kb[sentence.first_clause]);
  if (value != Truth::unassigned) return value;
  // Three-valued logic leaves `a | ~a` open, though it holds whatever the missing values are.
  for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
    if (!always_holds(kb[clause], model)) return Truth::unassigned;
  }
  return Truth::is_true;
}

std::string describe_fault(const KB& kb, std::size_t index, Truth value) {
  const Sentence sentence = kb.sentence(index);
  std::string text = to_string(sentence, kb);
  if (text.size() > longest_quoted_sentence) {
    text.resize(std::min(text.rfind(' ', longest_quoted_sentence), longest_quoted_sentence));
    text += " ...";
  }
  return fmt::format("{} {}{} {}: {}", kb.has_formulas() ? "sentence" : "clause", index + 1,
                     sentence.line == 0 ? "" : fmt::format(" (line {})", sentence.line),
                     value == Truth::is_false ? "is false" : "needs a value that the model lacks",
                     text);
}

}  // namespace

void SolverOutputParser::feed(std::string_view bytes) {
  for (const char byte : bytes) take(byte);
}

void SolverOutputParser::take(char byte) {
  if (byte == '\n') {
    end_line();
  } else if (in_values_ && is_gap(byte)) {
    end_value();
  } else if (is_gap(byte) && text_ == "v") {
    in_values_ = true;
    text_.clear();
  } else if (text_.size() <
                 longest_line + (in_values_ && is_optimising() ? options_.variable_count : 0) &&
             !(text_.empty() && is_gap(byte))) {
    if (text_.empty() && bare_values_follow_ && starts_number(byte)) in_values_ = true;
    text_ += byte;
  }
}

void SolverOutputParser::end_line() {
  if (in_values_) {
    end_value();
  } else {
    take_text_line(trimmed(text_));
  }
  text_.clear();
  in_values_ = false;
  ++line_;
}

void SolverOutputParser::take_text_line(std::string_view line) {
  const std::string_view kind = line.substr(0, line.find_first_of(" \t"));
  const std::string_view rest = trimmed(line.substr(kind.size()));
  if (kind == "c") {
    if (options_.on_comment) options_.on_comment(rest);
  } else if (kind == "o" && is_optimising()) {
    output_.costs.clear();
    for (const std::string_view word : split(rest, " ")) {
      if (!word.empty()) output_.costs.emplace_back(word);
    }
  } else if (kind == "s" && (rest == "OPTIMUM FOUND" || rest == "OPTIMUM")) {
    output_.claims_optimum = true;
    take_status(Status::sat);
  } else if (kind == "s") {
    // Model counters print `s SOLUTIONS 3` or `s mc 3` as well, which decides nothing here.
    if (const std::optional<Status> status = status_named(rest)) take_status(*status);
  } else if (const std::optional<Status> status = status_named(line)) {
    take_status(*status);
    bare_values_follow_ = line == "SAT";
  }
}

void SolverOutputParser::take_status(Status status) {
  if (output_.status.value_or(status) != status) {
    fail(fmt::format("the answer {} contradicts the earlier answer {}", to_string(status),
                     to_string(*output_.status)));
  }
  output_.status = status;
}

// A first word of 0s and 1s that can be no literal is a whole model.
bool SolverOutputParser::take_bits() {
  if (!is_optimising() || open_model_ || text_.find_first_not_of("01") != std::string::npos)
    return false;
  const std::size_t count = options_.variable_count;
  const bool is_literal =
      text_.size() == 1
          ? text_ == "1" || count != 1 || output_.model
          : text_.front() == '1' && parse_number<std::size_t>(text_).value_or(SIZE_MAX) <= count;
  if (is_literal) return false;
  open_model_.emplace();
  for (std::uint32_t index = 0; index < std::min(text_.size(), count); ++index) {
    open_model_->set(Variable(index), text_[index] == '1');
  }
  output_.foreign_values += text_.size() - open_model_->size();
  text_.clear();
  end_model();
  return true;
}

std::optional<int> SolverOutputParser::number_of_value() const {
  if (const std::optional<int> number = parse_number<int>(text_)) {
    return text_.size() <= longest_value && text_ != "-0" ? number : std::nullopt;
  }
  if (options_.kb == nullptr) return std::nullopt;
  const bool is_negative = text_.starts_with('-') || text_.starts_with('~');
  const auto variable =
      options_.kb->symbols().find(std::string_view(text_).substr(is_negative ? 1 : 0));
  if (!variable || starts_number(text_[is_negative ? 1 : 0])) return std::nullopt;
  return Literal(*variable, !is_negative).to_dimacs();
}

void SolverOutputParser::end_value() {
  if (text_.empty() || take_bits()) return;
  if (!open_model_) open_model_.emplace();
  const std::optional<int> value = number_of_value();
  const int number = value.value_or(0);
  if (!value) {
    fail(fmt::format("'{}' is not a literal", printable(text_)));
  } else if (number == 0) {
    end_model();
  } else if (std::cmp_greater(std::abs(std::int64_t{number}), options_.variable_count)) {
    ++output_.foreign_values;
  } else if (const Literal literal = Literal::from_dimacs(number); open_model_->is_true(~literal)) {
    fail(fmt::format("variable {} is given as both true and false", std::abs(number)));
  } else {
    open_model_->make_true(literal);
  }
  text_.clear();
}

void SolverOutputParser::end_model() {
  if (options_.on_model && !output_.fault) options_.on_model(*open_model_);
  if (!output_.model || is_optimising()) output_.model = std::move(open_model_);
  open_model_.reset();
  bare_values_follow_ = false;
}

void SolverOutputParser::fail(std::string cause) {
  if (!output_.fault) output_.fault = {line_, std::move(cause)};
}

SolverOutput SolverOutputParser::finish() {
  end_line();
  // Some solvers print no final 0. Values that were cut off will show when the model is checked.
  if (open_model_) end_model();
  return std::move(output_);
}

std::optional<ModelFault> find_model_fault(const KB& kb, const Assignment& model) {
  if (kb.value(model) == Truth::is_true) return std::nullopt;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    const Truth value = value_of(sentence, kb, model);
    if (value == Truth::is_true) continue;
    return ModelFault{index, sentence.line, describe_fault(kb, index, value)};
  }
  return std::nullopt;
}

CheckedCost check_cost(const KB& kb, const Assignment& model,
                       std::span<const std::string> claimed) {
  CheckedCost checked;
  std::vector<std::string> texts;
  for (const Objective& objective : kb.objectives()) {
    try {
      texts.push_back(objective.to_string(checked.values.emplace_back(objective.value(model))));
    } catch (const Error&) {
      return {{}, "the cost needs a value that the model lacks"};
    }
  }
  if (!claimed.empty() && !std::ranges::equal(claimed, texts, {}, plain_decimal)) {
    checked.fault =
        fmt::format("the cost is given as {}, but the model's is {}",
                    printable(fmt::format("{}", fmt::join(claimed, " "))), fmt::join(texts, " "));
  }
  return checked;
}

}  // namespace satkit
