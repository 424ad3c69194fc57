#include "satkit/symbols.hpp"

#include <algorithm>
#include <charconv>
#include <functional>
#include <span>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/memory/all_or_nothing.hpp"
#include "core/memory/growth.hpp"
#include "core/text/spelling.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

// The value of a name that is a positive number without leading zeros.
std::optional<std::uint32_t> number_of(std::string_view name) {
  std::uint32_t number = 0;
  const char* const end = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data(), end, number);
  if (error != std::errc() || stop != end || name.front() == '0') return std::nullopt;
  return number;
}

std::uint32_t hash_of_name(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name)) | (1U << 31);
}

void require_room(std::size_t count) {
  if (count <= max_variables) return;
  throw Error(fmt::format("{} variables are past the limit of {}", count, max_variables));
}

}  // namespace

Symbols Symbols::numbered(std::size_t count) {
  Symbols symbols;
  symbols.extend_to(count);
  return symbols;
}

Variable Symbols::intern(std::string_view name) {
  if (name.empty()) throw Error("a symbol needs a name");
  if (const auto known = find(name)) return *known;
  if (names_.empty() && number_of(name) == numbered_count_ + 1) {
    require_room(numbered_count_ + 1);
    return Variable(static_cast<std::uint32_t>(numbered_count_++));
  }
  const auto add = [&] {
    const Variable variable = append(name);
    return claim_slot(stored_name(variable)).variable = variable;
  };
  return all_or_nothing(add, names_);
}

void Symbols::add_alias(Variable variable, std::string_view alias) {
  if (variable.index() >= numbered_count_) throw Error("only a numbered symbol takes an alias");
  if (alias.empty() || number_of(alias) || find(alias) || !this->alias(variable).empty()) return;
  std::string copy(alias);
  const auto add = [&] {
    if (aliases_.size() <= variable.index()) aliases_.resize(std::size_t{variable.index()} + 1);
    claim_slot(copy).variable = variable;
  };
  all_or_nothing(add, aliases_);
  aliases_[variable.index()] = std::move(copy);
}

std::string_view Symbols::alias(Variable variable) const {
  if (variable.index() >= aliases_.size()) return {};
  return aliases_[variable.index()];
}

std::string_view Symbols::key_of(Variable variable) const {
  return variable.index() < numbered_count_ ? aliases_[variable.index()] : stored_name(variable);
}

// For a name that is new. A slot cannot be given back, so nothing may throw after this.
Symbols::Slot& Symbols::claim_slot(std::string_view name) {
  if (slots_.size() <= 2 * key_count_) grow_slots();
  ++key_count_;
  const std::uint32_t hash = hash_of_name(name);
  Slot& slot = slots_[slot_of(name, hash)];
  slot.hash = hash;
  return slot;
}

// The slot that holds the name, or the free one where it belongs.
std::size_t Symbols::slot_of(std::string_view name, std::uint32_t hash) const {
  for (std::size_t place = hash;; ++place) {
    place &= slots_.size() - 1;
    const Slot& slot = slots_[place];
    if (slot.hash == 0 || (slot.hash == hash && key_of(slot.variable) == name)) return place;
  }
}

void Symbols::grow_slots() {
  std::vector<Slot> larger(std::max<std::size_t>(16, 2 * slots_.size()));
  for (const Slot& slot : std::exchange(slots_, std::move(larger))) {
    if (slot.hash != 0) slots_[slot_of(key_of(slot.variable), slot.hash)] = slot;
  }
}

Variable Symbols::add_helper() {
  grow_ahead(names_, 1);
  const Variable variable = append("");
  ++helper_count_;
  return variable;
}

Variable Symbols::append(std::string_view name) {
  require_room(size() + 1);
  names_.emplace_back(name);
  return Variable(static_cast<std::uint32_t>(size() - 1));
}

void Symbols::extend_to(std::size_t count) {
  require_room(count);
  if (names_.empty()) numbered_count_ = std::max(numbered_count_, count);
  const std::size_t first_new = size();
  if (first_new >= count) return;
  const auto make_room = [&] {
    while (size() < count) {
      std::string name = std::to_string(size() + 1);
      while (find(name)) name += '\'';
      append(name);
    }
    while (slots_.size() < 2 * (key_count_ + count - first_new)) grow_slots();
  };
  all_or_nothing(make_room, names_);
  for (std::size_t index = first_new; index < count; ++index) {
    const Variable variable(static_cast<std::uint32_t>(index));
    claim_slot(stored_name(variable)).variable = variable;
  }
}

std::optional<Variable> Symbols::find(std::string_view name) const {
  if (is_numbered()) {
    const auto number = number_of(name);
    if (number && *number <= numbered_count_) return Variable(*number - 1);
  }
  if (slots_.empty()) return std::nullopt;
  const Slot& slot = slots_[slot_of(name, hash_of_name(name))];
  if (slot.hash == 0) return std::nullopt;
  return slot.variable;
}

Variable Symbols::at(std::string_view name) const {
  if (const auto known = find(name)) return *known;
  std::string message = fmt::format("the KB has no symbol '{}'", name);
  if (const auto near_alias = nearest_spelling(name, aliases_); near_alias && !number_of(name)) {
    message += fmt::format("; the nearest is '{}'", *near_alias);
  } else if (is_numbered()) {
    message += fmt::format("; its symbols are 1 to {}", numbered_count_);
  } else if (const auto nearest = nearest_spelling(name, names_)) {
    message += fmt::format("; the nearest is '{}'", *nearest);
  }
  throw Error(message);
}

std::string Symbols::name(Variable variable) const {
  const bool shows_alias = shows_aliases_ && !alias(variable).empty();
  return shows_alias ? std::string(alias(variable)) : plain_name(variable);
}

std::string Symbols::plain_name(Variable variable) const {
  if (variable.index() >= numbered_count_ && variable.index() < size() && !is_helper(variable)) {
    return stored_name(variable);
  }
  std::string number = std::to_string(variable.index() + 1);
  if (variable.index() < numbered_count_ || variable.index() >= size()) return number;

  std::string made_up = "_h" + number;
  while (find(made_up)) made_up += '_';
  return made_up;
}

std::string Symbols::name(Literal literal) const {
  return literal.is_negative() ? '-' + name(literal.variable()) : name(literal.variable());
}

std::vector<Variable> Symbols::in_order() const {
  std::vector<Variable> order;
  order.reserve(user_count());
  for (std::uint32_t index = 0; index < size(); ++index) {
    if (!is_helper(Variable(index))) order.emplace_back(index);
  }
  // The keys are worked out once, as sorting asks for each many times.
  std::vector<std::tuple<std::uint32_t, std::string_view, Variable>> named;
  named.reserve(order.size() - numbered_count_);
  for (const Variable variable : std::span(order).subspan(numbered_count_)) {
    const std::string_view name = stored_name(variable);
    named.emplace_back(number_of(name).value_or(UINT32_MAX), name, variable);
  }
  std::sort(named.begin(), named.end());
  order.resize(numbered_count_);
  for (const auto& [number, name, variable] : named) order.push_back(variable);
  return order;
}

}  // namespace satkit
