#include "proof/check/numbering.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "satkit/error.hpp"

namespace satkit::drat {

Variable DenseNumbers::look_up_or_add(std::uint32_t magnitude) {
  const bool fits_table = magnitude < table_limit_;
  if (fits_table && magnitude >= table_.size()) table_.resize(magnitude + 1, unseen);
  Variable& variable =
      fits_table ? table_[magnitude] : hashed_.try_emplace(magnitude, unseen).first->second;
  if (variable != unseen) return variable;
  if (size() == max_variables) {
    throw Error(fmt::format("the proof is past the limit of {} variables", max_variables));
  }
  variable = Variable(static_cast<std::uint32_t>(size()));
  numbers_.push_back(static_cast<int>(magnitude));
  return variable;
}

int DenseNumbers::number_of(Literal literal) const {
  const int magnitude = numbers_[literal.variable().index()];
  return literal.is_negative() ? -magnitude : magnitude;
}

std::string DenseNumbers::spell(ClauseView clause, Literal first) const {
  constexpr std::size_t most_shown = 30;
  std::vector<Literal> literals(clause.begin(), clause.end());
  std::ranges::sort(literals, {}, [&](Literal literal) {
    return literal == first ? 0 : numbers_[literal.variable().index()];
  });
  literals.resize(std::min(literals.size(), most_shown));
  std::string text;
  for (const Literal literal : literals) text += fmt::format("{} ", number_of(literal));
  return text + (clause.size() > most_shown ? "... 0" : "0");
}

// The table has room for new variables too, yet is in step with the file whatever its header
// claims.
ClauseLoader::ClauseLoader(const KB& kb)
    : numbering_((std::size_t{1} << 22) + 2 * std::min(kb.variable_count(), kb.literal_count())) {}

inline void ClauseLoader::clear() {
  for (const Literal literal : clause_) is_loaded_[literal] = 0;
  clause_.clear();
}

inline void ClauseLoader::add(int number) {
  const Literal literal = numbering_.literal_of(number);
  if (literal.code() >= is_loaded_.size()) is_loaded_.resize(2 * numbering_.size());
  if (std::exchange(is_loaded_[literal], 1) == 0) clause_.push_back(literal);
}

void ClauseLoader::load(ClauseView clause) {
  clear();
  for (const Literal literal : clause) add(literal.to_dimacs());
}

void ClauseLoader::load(std::span<const int> numbers) {
  clear();
  for (const int number : numbers) add(number);
}

bool ClauseLoader::is_tautology() const {
  return std::ranges::any_of(clause_,
                             [this](Literal literal) { return is_loaded_[~literal] != 0; });
}

bool ClauseLoader::matches(ClauseView other) const {
  return other.size() == clause_.size() &&
         std::ranges::all_of(other, [this](Literal literal) { return is_loaded_[literal] != 0; });
}

}  // namespace satkit::drat
