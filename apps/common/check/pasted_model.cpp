#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "common/check/model_checker.hpp"
#include "core/text/quoting.hpp"

namespace satkit {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view openers = "([{";
constexpr std::string_view closers = ")]}";
constexpr std::string_view separators = " \t\r\n,;&";
constexpr std::array binders{":="sv, "->"sv, "="sv, ":"sv, "↦"sv, "→"sv};
constexpr std::array negations{"-"sv, "~"sv, "!"sv, "¬"sv, "−"sv, "–"sv, "not "sv};

bool is_among(char byte, std::string_view bytes) {
  return bytes.find(byte) != std::string_view::npos;
}

std::optional<bool> truth_named(std::string_view word) {
  for (const std::string_view name : {"T", "t", "1", "true", "True", "TRUE", "⊤"}) {
    if (word == name) return true;
  }
  for (const std::string_view name : {"F", "f", "0", "false", "False", "FALSE", "⊥"}) {
    if (word == name) return false;
  }
  return std::nullopt;
}

class PastedModelReader {
 public:
  PastedModelReader(std::string_view text, const Symbols& symbols, ModelChecker& checker)
      : rest_(text), symbols_(symbols), checker_(checker) {}

  void read() {
    for (skip(separators); !rest_.empty() && checker_.is_clean(); skip(separators)) {
      if (is_among(rest_.front(), openers)) {
        open_bracket();
      } else if (is_among(rest_.front(), closers)) {
        close_bracket();
      } else if (rest_.front() == '#') {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else {
        read_value();
      }
    }
    if (depth_ != 0) checker_.reject("a bracket is not closed: the model is cut", line_);
    if (!has_values_) return;
    // Prose that happens to hold a symbol is no model.
    if (stray_word_.empty()) return checker_.end_model();
    checker_.reject(fmt::format("the output holds no model: '{}' is no symbol", stray_word_),
                    stray_line_);
  }

 private:
  void skip(std::string_view bytes) {
    for (; !rest_.empty() && is_among(rest_.front(), bytes); rest_.remove_prefix(1)) {
      if (rest_.front() == '\n') ++line_;
    }
  }

  bool take_any(std::span<const std::string_view> words) {
    const auto found = std::ranges::find_if(
        words, [this](std::string_view word) { return rest_.starts_with(word); });
    if (found != words.end()) rest_.remove_prefix(found->size());
    return found != words.end();
  }

  // What stands before a list, such as `SAT` or `model =`, is its label.
  void open_bracket() {
    rest_.remove_prefix(1);
    if (has_values_)
      checker_.reject("a model's values stand both inside and outside brackets", line_);
    ++depth_;
    is_innermost_ = true;
  }

  void close_bracket() {
    rest_.remove_prefix(1);
    if (depth_ == 0) return checker_.reject("a bracket is closed that was not opened", line_);
    --depth_;
    if (is_innermost_ || has_values_) checker_.end_model();
    is_innermost_ = has_values_ = false;
  }

  void read_value() {
    bool value = true;
    std::string name = take_odd_symbol();
    while (name.empty() && take_any(negations)) value = !value;
    if (name.empty()) name = take_word();
    if (name.empty()) return checker_.reject("expected a symbol", line_);
    skip(" \t");
    if (take_any(binders)) return read_binding(name, value);
    // A quoted literal has its sign inside.
    if (name.size() > 1 && is_among(name.front(), "-~!") && !symbols_.find(name)) {
      name.erase(0, 1);
      value = !value;
    }
    if (symbols_.find(name) || (name != "0" && depth_ > 0)) {
      set(name, value);
    } else if (name != "0" && stray_word_.empty() && !is_verdict(name)) {
      stray_word_ = name;
      stray_line_ = line_;
    }
  }

  bool is_verdict(std::string_view word) const {
    return !has_values_ &&
           (word == "SAT" || word == "sat" || word == "SATISFIABLE" || word == "True");
  }

  void read_binding(const std::string& name, bool is_positive) {
    skip(" \t\r\n");
    const std::string_view before = rest_;
    const std::string word = take_word();
    const bool may_be_label = !has_values_ && depth_ == 0 && (word.empty() || !symbols_.find(name));
    if (const std::optional<bool> value = truth_named(word);
        value && !(may_be_label && symbols_.find(word))) {
      set(name, *value == is_positive);
    } else if (may_be_label) {
      rest_ = before;
    } else if (word != "None" && word != "null") {
      checker_.reject(fmt::format("the value of {} must be true or false", name), line_);
    }
  }

  void set(const std::string& name, bool value) {
    has_values_ = true;
    checker_.set(name, value, line_);
  }

  // Clause files allow names that hold any sign.
  std::string take_odd_symbol() {
    constexpr std::size_t longest = 256;
    const std::string_view start = rest_.substr(0, longest);
    const std::string_view word = start.substr(0, start.find_first_of(" \t\r\n"));
    if (!symbols_.find(word)) return {};
    rest_.remove_prefix(word.size());
    return std::string(word);
  }

  // Brackets that touch a name are its indices, as in `B(1, 2)`.
  std::string take_word() {
    if (const std::size_t size = quoted_size(rest_)) {
      return without_quotes(std::exchange(rest_, rest_.substr(size)).substr(0, size));
    }
    if (!rest_.empty() && is_among(rest_.front(), "'\"")) {
      const std::string_view quoted = rest_.substr(1, rest_.find(rest_.front(), 1) - 1);
      rest_.remove_prefix(std::min(quoted.size() + 2, rest_.size()));
      return std::string(quoted);
    }
    const auto is_binder = [this](std::string_view binder) { return rest_.starts_with(binder); };
    std::string word;
    for (std::size_t depth = 0; !rest_.empty() && rest_.front() != '\n'; rest_.remove_prefix(1)) {
      const char byte = rest_.front();
      if (depth == 0 && (is_among(byte, separators) || is_among(byte, closers) ||
                         std::ranges::any_of(binders, is_binder)))
        break;
      if (is_among(byte, openers) && word.empty()) break;
      if (is_among(byte, openers)) ++depth;
      if (is_among(byte, closers)) --depth;
      if (const std::size_t size = quoted_size(rest_); size > 2 && depth > 0) {
        append_index(word, without_quotes(rest_.substr(0, size)));
        rest_.remove_prefix(size - 1);
      } else if (byte != ' ') {
        word += byte;
      }
    }
    return word;
  }

  std::string_view rest_;
  const Symbols& symbols_;
  ModelChecker& checker_;
  std::size_t line_ = 1;
  std::size_t depth_ = 0;
  bool is_innermost_ = false;
  bool has_values_ = false;  // For the model at hand.
  std::string stray_word_;
  std::size_t stray_line_ = 0;
};

}  // namespace

void read_pasted_models(std::string_view text, const Symbols& symbols, ModelChecker& checker) {
  PastedModelReader(text, symbols, checker).read();
}

}  // namespace satkit
