#include "logic/sentence_copier.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/work/pacer.hpp"
#include "logic/rewrite.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

bool number_alike(const Symbols& source, const Symbols& target) {
  if (!source.has_aliases() || target.size() == 0) return true;
  if (!target.has_aliases()) return target.is_numbered();
  for (std::uint32_t index = 0; index < source.numbered_count(); ++index) {
    const std::string_view alias = source.alias(Variable(index));
    if (alias.empty()) continue;
    const bool agrees =
        index < target.size() ? target.alias(Variable(index)) == alias : !target.find(alias);
    if (!agrees) return false;
  }
  return true;
}

}  // namespace

SymbolMap::SymbolMap(const Symbols& source, Symbols& target)
    : source_(source),
      target_(target),
      images_(source.size()),
      named_target_size_(source.has_aliases() && target.has_aliases() ? target.numbered_count()
                                                                      : 0),
      numbers_agree_(number_alike(source, target)) {
  if (source.shows_aliases()) target.show_aliases();
  for (const std::string& name : source.ambiguous_names()) target.add_ambiguous_name(name);
}

Variable SymbolMap::image_of(Variable variable) {
  std::optional<Variable>& image = images_[variable];
  if (!image) image = find_image(variable);
  return *image;
}

Variable SymbolMap::find_image(Variable variable) {
  if (source_.is_helper(variable)) return target_.add_helper();
  if (stays_apart(variable)) return add_numbered();
  const std::string_view alias = source_.alias(variable);
  if (alias.empty()) {
    const Variable image = target_.intern(source_.name(variable));
    if (!doubtful_ && image.index() < named_target_size_ && target_.alias(image).empty())
      doubtful_ = variable;
    return image;
  }
  if (const std::optional<Variable> known = target_.find(alias)) return *known;
  const bool can_number = target_.size() == target_.numbered_count();
  const bool keeps_number =
      numbers_agree_ && (can_number || variable.index() < target_.numbered_count());
  if (!keeps_number && !can_number) return target_.intern(alias);
  if (keeps_number) target_.extend_to(std::size_t{variable.index()} + 1);
  const Variable image = keeps_number ? variable : add_numbered();
  target_.add_alias(image, alias);
  return image;
}

Variable SymbolMap::add_numbered() {
  target_.extend_to(target_.size() + 1);
  return Variable(static_cast<std::uint32_t>(target_.size() - 1));
}

void SentenceCopier::copy_symbols() {
  for (const std::string& objection : {objection_to(source_.symbols(), target_.symbols()),
                                       objection_to(target_.symbols(), source_.symbols())}) {
    if (!objection.empty())
      throw Error(file_.empty() ? objection : fmt::format("{}: {}", file_, objection));
  }
  for (std::uint32_t index = 0; index < source_.variable_count(); ++index) {
    if (!source_.symbols().is_helper(Variable(index))) symbols_.image_of(Variable(index));
  }
}

void SentenceCopier::copy_sentences(const std::function<bool(std::size_t)>& is_wanted,
                                    const Limits& limits) {
  Pacer pacer(limits);
  std::size_t next = 0;
  // Returns how many it has copied.
  const auto copy_up_to = [&](std::size_t end) {
    const std::size_t before = target_.sentence_count();
    for (; next < end; ++next) {
      pacer.throw_if_stopped(256);
      if (is_wanted(next)) copy(next);
    }
    return target_.sentence_count() - before;
  };
  const std::size_t earlier_passages = target_.passages().size();
  for (const Passage& passage : source_.passages()) {
    copy_up_to(passage.first_sentence);
    const std::size_t size = passage.end_sentence - passage.first_sentence;
    if (copy_up_to(passage.end_sentence) != size) continue;
    const auto earlier = target_.passages().first(earlier_passages);
    if (size == 0 && std::ranges::find(earlier, passage.text, &Passage::text) != earlier.end())
      continue;
    target_.add_passage(passage.text, target_.sentence_count() - size);
  }
  copy_up_to(source_.sentence_count());
  target_.set_origin({});
  copy_definitions();
  copy_counting();
}

void SentenceCopier::copy_objective(const Objective& objective) {
  Objective copy(objective.kind());
  copy.add_constant({objective.constant(), objective.decimals()});
  const auto image = [this](Variable variable) { return symbols_.image_of(variable); };
  for (std::size_t index = 0; index < objective.size(); ++index) {
    Objective::Term term = objective[index];
    if (term.origin.file.empty() || !keeps_places_) term.origin.file = file_;
    copy.add({term.weight, objective.decimals()}, rename_variables(term.to_formula(), image),
             keeps_places_ ? term.line : 0, term.origin);
  }
  target_.add_objective(std::move(copy));
}

void SentenceCopier::copy_all(const Limits& limits) {
  copy_symbols();
  copy_sentences([](std::size_t) { return true; }, limits);
  for (const Objective& objective : source_.objectives()) copy_objective(objective);
}

void SentenceCopier::copy(std::size_t index) {
  const Sentence sentence = source_.sentence(index);
  std::vector<Clause> clauses;
  for (std::size_t place = sentence.first_clause; place < sentence.end_clause; ++place) {
    Clause& clause = clauses.emplace_back();
    for (const Literal literal : source_[place]) {
      clause.add(symbols_.image_of(literal));
    }
  }
  Origin origin = source_.origin(index);
  if (origin.file.empty() || !keeps_places_) origin.file = file_;
  target_.set_origin(origin);
  const std::size_t line = keeps_places_ ? sentence.line : 0;
  if (sentence.formula == nullptr) return target_.add_clause(clauses.front(), line);
  const auto image = [this](Variable variable) { return symbols_.image_of(variable); };
  target_.add_sentence(rename_variables(*sentence.formula, image), clauses, line);
}

// Where both KBs have a name, the source's value holds from now on. Declarations add up.
void SentenceCopier::copy_definitions() {
  const std::shared_ptr<const Definitions>& added = source_.symbols().definitions();
  const std::shared_ptr<const Definitions>& known = target_.symbols().definitions();
  if (!added || added == known) return;
  auto all = std::make_shared<Definitions>(*added);
  if (known) all->entries.insert(known->entries.begin(), known->entries.end());
  const Declarations* const earlier = declarations_of(target_.symbols());
  if (added->declarations && added->declarations.get() != earlier) {
    if (earlier != nullptr) {
      auto both = std::make_shared<Declarations>(*earlier);
      both->add(*added->declarations);
      all->declarations = std::move(both);
    }
  } else if (known) {
    all->declarations = known->declarations;
  }
  target_.symbols().set_definitions(std::move(all));
}

// Projections add up. Of two weights for a symbol, or two factors, the source's holds.
void SentenceCopier::copy_counting() {
  const CountingRules& added = source_.symbols().counting();
  CountingRules& rules = target_.symbols().counting();
  if (!added.factor.empty()) rules.factor = added.factor;
  if (added.projection) {
    std::set<Variable> shown;
    if (rules.projection) shown.insert(rules.projection->begin(), rules.projection->end());
    for (const Variable variable : *added.projection) shown.insert(symbols_.image_of(variable));
    rules.projection.emplace(shown.begin(), shown.end());
  }
  if (!added.weights) return;
  std::vector<LiteralWeight> weights;
  std::set<Variable> weighed;
  for (const auto& [literal, weight] : *added.weights) {
    weights.push_back({symbols_.image_of(literal), weight});
    weighed.insert(weights.back().literal.variable());
  }
  for (const LiteralWeight& older : rules.weights.value_or(std::vector<LiteralWeight>())) {
    if (!weighed.contains(older.literal.variable())) weights.push_back(older);
  }
  rules.weights = std::move(weights);
}

}  // namespace satkit
