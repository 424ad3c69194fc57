#include "satbatch/results/row.hpp"

#include <lzma.h>

#include <algorithm>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "core/text/strings.hpp"
#include "satbatch/process/posix.hpp"
#include "satbatch/results/csv.hpp"

namespace satkit::batch {

namespace {

// The numbers of a `cost` column, in the finest unit that an objective may have; none if it is not
// so.
std::vector<Cost> costs_in(std::string_view text) {
  constexpr std::size_t most_whole_digits = 20;
  std::vector<Cost> costs;
  for (std::string_view word : split(text, " ")) {
    const bool is_negative = word.starts_with('-');
    word.remove_prefix(is_negative ? 1 : 0);
    const std::string_view whole = word.substr(0, word.find_first_of(".,"));
    std::string digits =
        std::string(whole).append(word.substr(std::min(word.size(), whole.size() + 1)));
    if (!is_digits(digits) || whole.size() > most_whole_digits) return {};
    digits.resize(whole.size() + Objective::max_decimals, '0');
    Cost size = 0;
    for (const char digit : digits) size = 10 * size + (digit - '0');
    costs.push_back(is_negative ? -size : size);
  }
  return costs;
}

}  // namespace

Checksum checksum_of(const std::string& path, const Limits& limits) {
  std::uint64_t sum = 0;
  read_pieces(path, [&](std::string_view piece) {
    if (limits.reached()) throw Interrupted();
    sum = lzma_crc64(reinterpret_cast<const std::uint8_t*>(piece.data()), piece.size(), sum);
    return true;
  });
  return Checksum{sum};
}

std::string to_string(Checksum checksum) {
  return fmt::format("crc64:{:016x}", static_cast<std::uint64_t>(checksum));
}

std::optional<Shard> Shard::parse(std::string_view text) {
  constexpr std::uint32_t most_shards = 1'000'000;
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return std::nullopt;
  const auto index = parse_number<std::uint32_t>(text.substr(0, slash));
  const auto count = parse_number<std::uint32_t>(text.substr(slash + 1));
  if (!index || !count || *index < 1 || *index > *count || *count > most_shards)
    return std::nullopt;
  return Shard{*index, *count};
}

std::string printable(std::string_view text) {
  std::string shown(text);
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; }, '?');
  return shown;
}

std::string name_run(std::string_view file, std::string_view solver, std::uint64_t seed) {
  return printable(fmt::format("{} ({}, seed {})", file, solver, seed));
}

std::string describe(const Row& row) {
  std::string text =
      fmt::format("{}: {}", name_run(row.file, row.solver, row.seed), to_string(row.status()));
  if (!row.outcome.detail.empty()) text += ": " + printable(row.outcome.detail);
  return text;
}

std::string describe_dispute(const Row& row) {
  if (row.optimal != true) return "another run says the opposite";
  return fmt::format("another run denies that the optimum is {}", printable(row.cost));
}

std::string describe_memory_limit(const Row& row) {
  if (!row.memory_limit_kb) return "none";
  return fmt::format("{:g} MB", static_cast<double>(*row.memory_limit_kb) / 1024);
}

void Evidence::add(const Row& row) {
  if (!row.checksum || !row.has_answer()) return;
  Claims& claims = claims_[*row.checksum];
  claims.model |= row.has_checked_model();
  claims.sat |= row.status() == RunStatus::sat;
  claims.unsat |= row.status() == RunStatus::unsat;
  const std::vector<Cost> costs = costs_in(row.cost);
  if (costs.empty()) return;
  if (row.optimal == true) claims.optima.insert(costs);
  if (row.has_checked_model() && (claims.least_checked.empty() || costs < claims.least_checked)) {
    claims.least_checked = costs;
  }
}

Evidence::Claims Evidence::claims_on(Checksum problem) const {
  const auto found = claims_.find(problem);
  return found == claims_.end() ? Claims() : found->second;
}

void Evidence::correct(Row& row) const {
  if (row.checksum && row.status() == RunStatus::sat && row.optimal == true) {
    const std::vector<Cost> least = claims_on(*row.checksum).least_checked;
    if (!least.empty() && least < costs_in(row.cost)) {
      row.outcome = {
          RunStatus::wrong, false,
          fmt::format("it says that {} is optimal, but another run has a better checked model",
                      row.cost)};
    }
  }
  // A row that was put right in its file has no reason yet.
  const bool is_unexplained = row.status() == RunStatus::wrong && row.outcome.detail.empty();
  if (row.status() != RunStatus::unsat && !is_unexplained) return;
  if (!row.checksum || !has_model(*row.checksum)) return;
  row.outcome = {RunStatus::wrong, false, "it says unsat, but another run has a checked model"};
}

bool Evidence::is_disputed(const Row& row) const {
  if (!row.checksum || !row.has_answer()) return false;
  const Claims claims = claims_on(*row.checksum);
  const std::vector<Cost> costs = costs_in(row.cost);
  const auto is_rival = [&](const std::vector<Cost>& other) {
    return other != costs && (claims.least_checked.empty() || other <= claims.least_checked);
  };
  if (row.optimal == true && !costs.empty() && std::ranges::any_of(claims.optima, is_rival))
    return true;
  return claims.sat && claims.unsat && !claims.model;
}

}  // namespace satkit::batch
