#include "io/read/language/scope.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/read/names.hpp"

namespace satkit {
namespace {

constexpr std::size_t max_local_names = 200;

bool has_later_part(std::string_view stem, std::string_view part) {
  constexpr std::string_view marks = "_{,}";
  for (auto mark = stem.find('_'); mark != stem.npos; mark = stem.find_first_of(marks)) {
    stem.remove_prefix(mark + 1);
    if (stem.substr(0, stem.find_first_of(marks)) == part) return true;
  }
  return false;
}

}  // namespace

std::optional<Expression> Scope::meaning_of(std::string_view name) const {
  const auto local = std::ranges::find(locals_.rbegin(), locals_.rend(), name, &Local::name);
  if (local != locals_.rend()) {
    Expression meaning = local->meaning;
    if (meaning.operands.empty()) meaning.at = place_of(name);
    return meaning;
  }
  if (!definitions_) return std::nullopt;
  const auto found = definitions_->entries.find(name);
  if (found == definitions_->entries.end()) return std::nullopt;
  const auto& [value, set] = found->second;
  if (!set)
    return Expression{.at = place_of(name), .constant = value, .is_integer = !value.is_word()};
  return Expression{.kind = Expression::Kind::fixed_set,
                    .at = place_of(name),
                    .set = set,
                    .width = set->size() == 0 ? 0 : set->width()};
}

std::optional<Expression> Scope::use(std::string_view name) {
  std::optional<Expression> meaning = meaning_of(name);
  if (meaning) ++use_count_;
  const auto local = std::ranges::find(locals_.rbegin(), locals_.rend(), name, &Local::name);
  if (local != locals_.rend()) local->is_used = true;
  return meaning;
}

void Scope::define(std::string_view name, Definitions::Entry entry) {
  if (!own_definitions_) {
    own_definitions_ = std::make_shared<Definitions>(definitions_ ? *definitions_ : Definitions());
    definitions_ = own_definitions_;
  }
  if (own_definitions_->entries.try_emplace(std::string(name), entry).first->second == entry)
    return;
  source_.fail(place_of(name),
               fmt::format("{} has another value already; choose a new name, or replace the first "
                           "with --let",
                           quoted_text(name)));
}

void Scope::add_local(std::string_view name, Expression meaning) {
  if (locals_.size() == max_local_names) {
    source_.fail(place_of(name),
                 fmt::format("loops nest past the limit of {} names", max_local_names));
  }
  locals_.push_back({name, std::move(meaning)});
}

void Scope::add_variable(std::string_view name, bool is_integer) {
  const auto slot =
      static_cast<std::size_t>(std::ranges::count(locals_, true, &Local::is_variable));
  add_local(name, {.kind = Expression::Kind::variable, .slot = slot, .is_integer = is_integer});
  locals_.back().is_variable = true;
  vocabulary_.variables.emplace(name);
}

void Scope::close(std::size_t count) {
  for (; locals_.size() > count; locals_.pop_back()) {
    const Local& local = locals_.back();
    if (local.is_used || local.stem.empty()) continue;
    source_.warn("index in stem", place_of(local.stem),
                 fmt::format("{} is the same symbol in every pass; an index goes in brackets: [{}]",
                             quoted_text(local.stem), local.name));
  }
}

void Scope::note_stem(std::string_view stem) {
  for (Local& local : locals_) {
    if (has_later_part(stem, local.name)) local.stem = stem;
  }
}

bool Scope::is_mentioned_in(std::string_view text) const {
  for (const char* at = place_of(text); at < place_of(text) + text.size(); ++at) {
    const std::string_view word = plain_word_at(at);
    if (!word.empty() && knows(word)) return true;
    at += word.size();
  }
  return false;
}

}  // namespace satkit
