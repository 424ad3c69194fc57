#include "io/read/language/scope.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

bool has_later_part(std::string_view stem, std::string_view part, std::string_view first_marks) {
  constexpr std::string_view marks = "_{,}^+-.";
  for (auto mark = stem.find_first_of(first_marks); mark != stem.npos;
       mark = stem.find_first_of(marks)) {
    stem.remove_prefix(mark + 1);
    if (stem.substr(0, stem.find_first_of(marks)) == part) return true;
  }
  return false;
}

}  // namespace

std::optional<Expression> Scope::meaning_of(std::string_view name) const {
  if (name.empty()) return std::nullopt;
  const auto local = std::ranges::find(locals_.rbegin(), locals_.rend(), name, &Local::name);
  if (local != locals_.rend()) {
    Expression meaning = local->meaning;
    if (meaning.operands.empty()) meaning.at = place_of(name);
    return meaning;
  }
  if (!definitions_) return std::nullopt;
  const auto found = definitions_->entries.find(name);
  if (found == definitions_->entries.end()) return std::nullopt;
  const Definitions::Entry& entry = found->second;
  return entry.set ? fixed_set_at(place_of(name), entry.set)
                   : constant_at(place_of(name), entry.value);
}

bool Scope::starts_lookup(const char* at) const {
  const std::string_view name = plain_word_at(at);
  at += name.size();
  const std::optional<Expression> set = *at == '[' ? meaning_of(name) : std::nullopt;
  if (!set || !set->is_set()) return false;
  std::size_t key_count = 1;
  while (*(at = item_end(at + 1)) == ',') ++key_count;
  return takes_keys(*set, key_count);
}

bool Scope::starts_set(const char* at) const {
  while (*at == '(') at = skip_space(at + 1);
  if (*at == '{' || *at == '[') return true;
  const std::string_view name = plain_word_at(at);
  const std::optional<Expression> meaning = meaning_of(name);
  return meaning && meaning->is_set() && !opens_index(at[name.size()]);
}

std::optional<Expression> Scope::use(std::string_view name) {
  std::optional<Expression> meaning = meaning_of(name);
  if (meaning) ++use_count_;
  return meaning;
}

void Scope::define(std::string_view name, Definitions::Entry entry) {
  if (!knows(name)) warn_of_hiding(name);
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
  warn_of_hiding(name);
  locals_.push_back({name, std::move(meaning)});
}

std::size_t Scope::variable_count() const {
  return static_cast<std::size_t>(std::ranges::count(locals_, true, &Local::is_variable));
}

Expression Scope::add_variable(std::string_view name, Sorts sorts) {
  const std::size_t slot = variable_count();
  add_local(name, {.kind = Expression::Kind::variable, .slot = slot, .sorts = sorts});
  locals_.back().meaning.free_slots.set(slot);
  locals_.back().is_variable = true;
  return locals_.back().meaning;
}

void Scope::warn_of_hiding(std::string_view name) {
  if (name.empty() || name == "_") return;
  vocabulary_.variables.insert(name);
  const Value word{std::string(name)};
  const auto has_it = [&word](const auto& entry) {
    const ValueSet* const set = entry.second.set.get();
    return set != nullptr && set->width() == 1 && set->contains({&word, 1});
  };
  // Letters serve for both, as in `for a in {a, b}`.
  const bool is_member =
      name.size() > 1 && (vocabulary_.words.contains(name) ||
                          (inherited_ && std::ranges::any_of(inherited_->entries, has_it)));
  if (knows(name)) {
    source_.warn("hidden name", place_of(name),
                 quoted_text(name) +
                     " hides the loop variable or let of that name, and is not "
                     "compared with it; choose another name");
  } else if (is_member) {
    source_.warn("hidden word", place_of(name),
                 quoted_text(name) +
                     " is also a word of a set, which it hides from here on; "
                     "choose another name");
  }
}

void Scope::inspect_name(std::string_view written) const {
  if (written.find_first_of("_^.") == written.npos || written.starts_with('"')) return;
  const std::string_view stem = stem_of(written);
  const std::string_view indices = written.substr(stem.size());
  const std::string_view ending = indices.substr(indices.find_last_of(")]") + 1);
  for (const Local& local : locals_) {
    // `pos_x[x]` has its index.
    const auto is_it = [&local](std::string_view word) { return word == local.name; };
    const bool is_in_stem = has_later_part(stem, local.name, "_^") && !has_word(indices, is_it);
    if (local.name.empty() || !(is_in_stem || has_later_part(ending, local.name, "_."))) continue;
    source_.warn("index in stem", place_of(written),
                 fmt::format("{} is not worked out in {}; an index goes in brackets: [{}]",
                             quoted_text(local.name), quoted_text(written), local.name));
  }
}

bool Scope::is_mentioned_in(std::string_view text) const {
  return has_word(text, [this](std::string_view word) { return knows(word); });
}

}  // namespace satkit
