#include "common/report/model_text.hpp"

#include <algorithm>
#include <utility>

#include "common/report/model_view.hpp"
#include "core/text/quoting.hpp"
#include "satkit/error.hpp"

namespace satkit::app {

ModelText::ModelText(const Symbols& symbols, std::vector<Variable> shown)
    : symbols_(&symbols), shown_(std::move(shown)) {}

std::string ModelText::values(const Assignment& model) const {
  std::string text;
  for (const Variable variable : shown_) {
    if (!text.empty()) text += ' ';
    text.append(spelling_of(variable, *symbols_)).append(model.is_true(variable) ? "=T" : "=F");
  }
  return text;
}

std::string ModelText::true_symbols(const Assignment& model) const {
  std::string text;
  for (const Variable variable : shown_) {
    if (!model.is_true(variable)) continue;
    if (!text.empty()) text += ' ';
    text += spelling_of(variable, *symbols_);
  }
  return text;
}

std::string ModelText::grid(const Assignment& model, std::size_t columns) const {
  std::vector<std::pair<std::string, bool>> cells;
  cells.reserve(shown_.size());
  for (const Variable variable : shown_) {
    cells.emplace_back(natural_key(symbols_->name(variable)), model.is_true(variable));
  }
  std::ranges::stable_sort(cells, {}, &std::pair<std::string, bool>::first);
  std::string text;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    if (index != 0) text += index % columns == 0 ? '\n' : ' ';
    text += cells[index].second ? 'X' : '.';
  }
  return text;
}

std::vector<Variable> ModelText::by_number() const {
  std::vector<Variable> variables = shown_;
  if (!std::ranges::is_sorted(variables)) std::ranges::sort(variables);
  return variables;
}

std::string ModelText::wrapped_values(const Assignment& model, bool by_name) const {
  constexpr std::size_t line_length = 66;
  std::string text = "v";
  std::size_t line_start = 0;
  for (const Variable variable : by_number()) {
    if (text.size() - line_start > line_length) {
      line_start = text.size() + 1;
      text += "\nv";
    }
    text += ' ';
    const Literal literal(variable, model.is_true(variable));
    text += by_name ? symbols_->name(literal) : std::to_string(literal.to_dimacs());
  }
  return text;
}

std::string ModelText::value_lines(const Assignment& model) const {
  return wrapped_values(model, false) + " 0";
}

std::string ModelText::named_value_lines(const Assignment& model) const {
  return wrapped_values(model, true);
}

std::string ModelText::bit_line(const Assignment& model) const {
  std::string text = "v ";
  for (std::uint32_t index = 0; index < symbols_->size(); ++index) {
    text += model.is_true(Variable(index)) ? '1' : '0';
  }
  return text;
}

std::string ModelText::number_key() const {
  std::string text;
  for (const Variable variable : by_number()) {
    const std::string number = std::to_string(Literal(variable).to_dimacs());
    if (symbols_->plain_name(variable) == number) continue;
    text.append("c ")
        .append(number)
        .append(" is ")
        .append(spelling_of(variable, *symbols_))
        .append("\n");
  }
  return text;
}

JsonObject ModelText::json(const Assignment& model) const {
  JsonObject object;
  for (const Variable variable : shown_) {
    object.add(symbols_->plain_name(variable), model.is_true(variable));
  }
  return object;
}

void check_model(const KB& kb, const Assignment& model) {
  if (kb.value(model) == Truth::is_true) return;
  throw Error("the solver's model does not satisfy the KB; this is a fault in satkit");
}

std::string CheckedModels::values(const Assignment& model) {
  Entry& entry = entry_of(model);
  if (!entry.values) entry.values = text().values(model);
  return *entry.values;
}

JsonObject CheckedModels::json(const Assignment& model) {
  Entry& entry = entry_of(model);
  if (!entry.json) entry.json = text().json(model);
  return *entry.json;
}

const ModelText& CheckedModels::text() {
  if (!text_) text_.emplace(kb_.symbols());
  return *text_;
}

CheckedModels::Entry& CheckedModels::entry_of(const Assignment& model) {
  constexpr std::size_t most_entries = 8;
  const auto found = std::ranges::find(entries_, model, &Entry::model);
  if (found != entries_.end()) {
    std::rotate(entries_.begin(), found, found + 1);
  } else {
    check_model(kb_, model);
    if (entries_.size() == most_entries) entries_.pop_back();
    entries_.push_front({model});
  }
  return entries_.front();
}

}  // namespace satkit::app
