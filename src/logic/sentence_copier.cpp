#include "logic/sentence_copier.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/work/pacer.hpp"
#include "logic/rewrite.hpp"
#include "satkit/error.hpp"

namespace satkit {

Variable SentenceCopier::image_of(Variable variable) {
  std::optional<Variable>& image = images_[variable];
  if (image) return *image;
  const Symbols& from = source_.symbols();
  Symbols& to = target_.symbols();
  image = from.is_helper(variable) ? to.add_helper() : to.intern(from.name(variable));
  if (image->index() < to.numbered_count()) to.add_alias(*image, from.alias(variable));
  return *image;
}

void SentenceCopier::copy_symbols() {
  for (const std::string& objection : {objection_to(source_.symbols(), target_.symbols()),
                                       objection_to(target_.symbols(), source_.symbols())}) {
    if (!objection.empty())
      throw Error(file_.empty() ? objection : fmt::format("{}: {}", file_, objection));
  }
  for (std::uint32_t index = 0; index < source_.variable_count(); ++index) {
    if (!source_.symbols().is_helper(Variable(index))) image_of(Variable(index));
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
}

void SentenceCopier::copy_all(const Limits& limits) {
  copy_symbols();
  copy_sentences([](std::size_t) { return true; }, limits);
}

void SentenceCopier::copy(std::size_t index) {
  const Sentence sentence = source_.sentence(index);
  std::vector<Clause> clauses;
  for (std::size_t place = sentence.first_clause; place < sentence.end_clause; ++place) {
    Clause& clause = clauses.emplace_back();
    for (const Literal literal : source_[place]) {
      clause.add(Literal(image_of(literal.variable()), literal.is_positive()));
    }
  }
  Origin origin = source_.origin(index);
  if (origin.file.empty() || !keeps_places_) origin.file = file_;
  target_.set_origin(origin);
  const std::size_t line = keeps_places_ ? sentence.line : 0;
  if (sentence.formula == nullptr) return target_.add_clause(clauses.front(), line);
  const auto image = [this](Variable variable) { return image_of(variable); };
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
    auto both = std::make_shared<Declarations>(earlier != nullptr ? *earlier : Declarations());
    both->add(*added->declarations);
    all->declarations = std::move(both);
  } else if (known) {
    all->declarations = known->declarations;
  }
  target_.symbols().set_definitions(std::move(all));
}

}  // namespace satkit
