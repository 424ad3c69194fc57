// Cardinality and parity arguments as reasons.

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/memory/indexed.hpp"
#include "engines/cardinality/cardinality.hpp"
#include "engines/cardinality/stated.hpp"
#include "engines/parity/parity.hpp"
#include "logic/bounds/bounds.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"

namespace satkit {
namespace {

// The argument names the clauses that need true literals, but not those that cap its groups. They
// are taken to be the sentences that speak against two members of a group, or negate a needed
// literal.
std::vector<std::size_t> likely_support(const cardinality::Argument& argument, const KB& kb) {
  constexpr std::uint32_t no_group = UINT32_MAX;
  PerLiteral<std::uint32_t> group_of(2 * kb.variable_count(), no_group);
  PerLiteral<bool> is_wanted(group_of.size());
  for (std::uint32_t group = 0; group < argument.groups.size(); ++group) {
    for (const Literal literal : argument.groups[group].literals) group_of[literal] = group;
  }
  for (const std::size_t clause : argument.clauses) {
    for (const Literal literal : kb[clause]) is_wanted[literal] = true;
  }

  // The latest sentence that spoke against a member of each group, and that member.
  std::vector<std::pair<std::size_t, Literal>> latest(argument.groups.size(), {SIZE_MAX, {}});
  const auto caps = [&](ClauseView clause, std::size_t sentence) {
    return std::ranges::any_of(clause, [&](Literal literal) {
      if (group_of[~literal] == no_group) return clause.size() == 1 && is_wanted[~literal];
      const auto before = std::exchange(latest[group_of[~literal]], {sentence, literal});
      return before.first == sentence && before.second != literal;
    });
  };
  std::vector<std::size_t> support;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      if (!caps(kb[clause], index) && !std::ranges::binary_search(argument.clauses, clause))
        continue;
      support.push_back(index);
      break;
    }
  }
  return support;
}

// Such as "lines 2-17, 20"; empty if that would be long, or they are not all from one file.
std::string lines_of(const KB& kb, std::span<const std::size_t> sentences) {
  constexpr std::size_t most_ranges = 3;
  std::string_view file = kb.origin(0).file;
  std::vector<std::pair<std::size_t, std::size_t>> ranges;
  for (const std::size_t index : sentences) {
    const std::size_t line = kb.sentence(index).line;
    const std::string_view own_file = kb.origin(index).file;
    if (file.empty()) file = own_file;
    if (!own_file.empty() && own_file != file) return "";
    if (line == 0 || (!ranges.empty() && line < ranges.back().second)) return "";
    if (ranges.empty() || line > ranges.back().second + 1) ranges.emplace_back(line, line);
    ranges.back().second = line;
    if (ranges.size() > most_ranges) return "";
  }
  std::string text = ranges.front().first == ranges.back().second ? "line" : "lines";
  for (std::string_view separator = " "; const auto& [first, last] : ranges) {
    text += fmt::format("{}{}", std::exchange(separator, ", "), first);
    if (last != first) text += fmt::format("-{}", last);
  }
  return text;
}

// What either kind of cardinality argument comes to.
struct Shortage {
  std::vector<std::size_t> needing;  // Sentences, ascending.
  std::size_t needed = 0;
  std::size_t allowed = 0;
};

std::optional<cardinality::StatedArgument> stated_argument(const KB& kb, const Limits& limits) {
  return cardinality::refute_stated_bounds(kb, stated_bounds(kb), limits);
}

std::optional<Shortage> find_shortage(const KB& kb, const Limits& limits) {
  if (const auto stated = stated_argument(kb, limits)) {
    Shortage shortage{.allowed = stated->uncapped_count};
    for (const cardinality::Quota& cap : stated->caps) shortage.allowed += cap.count;
    for (const cardinality::Quota& need : stated->needs) {
      shortage.needing.push_back(need.sentence);
      shortage.needed += need.count;
    }
    std::ranges::sort(shortage.needing);
    return shortage;
  }
  const auto argument = cardinality::refute_by_cardinality(kb, {}, limits).argument;
  if (!argument) return std::nullopt;
  return Shortage{sentences_with(kb, argument->clauses), argument->clauses.size(),
                  argument->capacity()};
}

// In a puzzle, the last of many deductions from the givens may be a count. That explains little.
bool is_whole_story(const Shortage& shortage, const KB& kb) {
  std::size_t facts = 0;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (sentence.formula == nullptr && kb[sentence.first_clause].size() == 1) ++facts;
  }
  return facts < shortage.needed;
}

std::string in_words(const Shortage& shortage, const KB& kb, std::span<const std::size_t> needing,
                     std::span<const std::size_t> capping) {
  const auto in = [&](std::span<const std::size_t> sentences) {
    const std::string lines = sentences.empty() ? "" : lines_of(kb, sentences);
    return lines.empty() ? lines : fmt::format(" ({})", lines);
  };
  const std::string sums = fmt::format("{} true literals{}, where there is room for {}{}",
                                       shortage.needed, in(needing), shortage.allowed, in(capping));
  if (needing.empty() || capping.empty()) return "it would take " + sums;
  const std::string subject = needing.size() == 1
                                  ? "this sentence needs"
                                  : fmt::format("these {} sentences need", needing.size());
  const std::string limit =
      capping.size() == 1 ? "this one allows" : fmt::format("these {} allow", capping.size());
  return fmt::format("{} more than {}: {}", subject, limit, sums);
}

}  // namespace

Finding find_by_argument(const KB& kb, const Limits& limits) {
  if (auto stated = stated_argument(kb, limits)) {
    return {{Status::unsat}, std::move(stated->sentences), EngineKind::cardinality};
  }
  if (const auto argument = cardinality::refute_by_cardinality(kb, {}, limits).argument) {
    std::vector<std::size_t> support = likely_support(*argument, kb);
    if (support.size() == kb.sentence_count() ||
        find_shortage(excerpt(kb, support, limits), limits)) {
      return {{Status::unsat}, std::move(support), EngineKind::cardinality};
    }
  }
  if (const auto argument = parity::refute_by_parity(kb, limits)) {
    return {{Status::unsat}, sentences_with(kb, argument->clauses), EngineKind::parity};
  }
  return {};
}

std::string argument_in_words(const KB& kb, std::span<const std::size_t> sentences,
                              std::span<const std::size_t> mentioned, const Limits& limits) {
  const KB part = excerpt(kb, sentences, limits);
  if (core_by_propagation(part, limits)) return "";
  if (const std::optional<Shortage> shortage = find_shortage(part, limits)) {
    if (!is_whole_story(*shortage, part)) return "";
    std::vector<std::size_t> needing;
    std::vector<std::size_t> capping;
    for (std::size_t place = 0; place < sentences.size(); ++place) {
      if (!std::ranges::binary_search(mentioned, sentences[place])) continue;
      (std::ranges::binary_search(shortage->needing, place) ? needing : capping)
          .push_back(sentences[place]);
    }
    return in_words(*shortage, kb, needing, capping);
  }
  // Units and equivalences are parity constraints too, but nobody thinks of them so.
  const auto argument = parity::refute_by_parity(part, limits);
  const auto is_long = [&](std::size_t clause) { return part[clause].size() > 2; };
  if (!argument || std::ranges::none_of(argument->clauses, is_long)) return "";
  return fmt::format("these sentences state {} parity constraints, which add up to 0 = 1",
                     argument->equations.size());
}

}  // namespace satkit
