#include "io/read/pasted/name_survey.hpp"

#include <algorithm>
#include <bit>

#include "core/text/patterns.hpp"
#include "io/read/lines.hpp"
#include "io/read/pasted/folding.hpp"

namespace satkit {

bool looks_like_variable(std::string_view index) {
  return (index.size() == 1 && std::string_view("uvwxyzXYZ").find(index) != index.npos) ||
         index.starts_with('?');
}

bool spells_constant(std::string_view name) {
  return name.size() <= 3 && is_listed(name, "T F Top Bot TOP BOT");
}

bool is_lettered(std::string_view name) {
  return !name.empty() && is_letter(name.front()) &&
         (name.size() == 1 || is_digits(name.substr(1)));
}

NameSurvey::NameSurvey(Source& source, const Reading& reading)
    : kb_(reading.kb), uses_(kb_.variable_count()) {
  count_uses(source);
  const auto named_count = [](const Symbols& symbols) {
    return symbols.user_count() - symbols.numbered_count();
  };
  slots_.resize(std::bit_ceil(2 * (1 + named_count(kb_.symbols()) +
                                   (reading.context ? named_count(*reading.context) : 0))));
  for (const Symbols* symbols : {reading.context, &kb_.symbols()}) {
    if (symbols == nullptr) continue;
    for (std::size_t index = symbols->numbered_count(); index < symbols->size(); ++index) {
      const Variable variable(static_cast<std::uint32_t>(index));
      if (symbols->is_helper(variable)) continue;
      source.pace(16);
      add_name(symbols->name(variable), symbols != reading.context && uses_[index].as_fact != 0);
      if (symbols == reading.context) find_twin(*symbols, variable);
    }
  }
}

void NameSurvey::count_uses(Source& source) {
  for (std::size_t index = 0; index < kb_.sentence_count(); ++index) {
    source.pace(16);
    const Sentence sentence = kb_.sentence(index);
    if (const Formula* const formula = sentence.formula) {
      for (Formula::Node node; node.index < formula->size(); ++node.index) {
        if (formula->connective(node) == Connective::symbol)
          ++uses_[formula->variable(node).index()].count;
      }
      continue;
    }
    const ClauseView clause = kb_[sentence.first_clause];
    for (std::size_t place = 0; place < clause.size(); ++place) {
      Uses& uses = uses_[clause[place].variable().index()];
      ++uses.count;
      if (clause[place].is_negative()) continue;
      if (clause.size() == 1) ++uses.as_fact;
      if (place != 0 && place + 1 != clause.size()) ++uses.between_two;
    }
  }
}

void NameSurvey::add_name(const std::string& name, bool is_fact) {
  if (!spells_constant(name)) {
    const bool is_capital = to_lower(name.front()) != name.front();
    ++(!is_capital         ? small_name_count
       : is_lettered(name) ? capital_letter_count
                           : capital_word_count);
  }
  const auto [stem, indices] = split_indices(name);
  if (indices.empty()) return;
  auto family = families_.find(stem);
  if (family == families_.end())
    family = families_.emplace(stem, Family{name, indices.size()}).first;
  family->second.has_ground_fact |= is_fact && std::ranges::none_of(indices, looks_like_variable);
  std::vector<Column>& columns = family->second.columns;
  if (columns.size() < indices.size()) columns.resize(indices.size());
  for (std::size_t place = 0; place < indices.size(); ++place) {
    const std::string_view index = indices[place];
    Column& column = columns[place];
    if (is_integer(index)) {
      column.has_number = true;
    } else if (!looks_like_variable(index)) {
      (index.size() != 1                ? column.has_word
       : to_lower(index[0]) == index[0] ? column.has_early_small
                                        : column.has_early_capital) = true;
    }
  }
}

std::optional<std::string> NameSurvey::find_twin(Variable variable) {
  return find_twin(kb_.symbols(), variable);
}

std::optional<std::string> NameSurvey::find_twin(const Symbols& symbols, Variable variable) {
  fold_name(symbols.name(variable), folded_);
  const std::uint32_t hash =
      static_cast<std::uint32_t>(std::hash<std::u32string>{}(folded_)) | (1U << 31);
  for (std::size_t place = hash;; ++place) {
    Slot& slot = slots_[place & (slots_.size() - 1)];
    if (slot.hash == 0) {
      slot = {hash, variable, &symbols};
      return std::nullopt;
    }
    if (slot.hash != hash) continue;
    std::string other = slot.symbols->name(slot.variable);
    fold_name(other, other_folded_);
    if (other_folded_ == folded_) return other;
  }
}

}  // namespace satkit
