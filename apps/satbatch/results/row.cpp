#include "satbatch/results/row.hpp"

#include <lzma.h>

#include <algorithm>

#include <fmt/format.h>

#include "satbatch/process/posix.hpp"
#include "satbatch/results/csv.hpp"

namespace satkit::batch {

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

std::string describe_memory_limit(const Row& row) {
  if (!row.memory_limit_kb) return "none";
  return fmt::format("{:g} MB", static_cast<double>(*row.memory_limit_kb) / 1024);
}

void Evidence::add(const Row& row) {
  if (!row.checksum || !row.is_solved()) return;
  Claims& claims = claims_[*row.checksum];
  claims.model |= row.has_checked_model();
  claims.sat |= row.status() == RunStatus::sat;
  claims.unsat |= row.status() == RunStatus::unsat;
}

Evidence::Claims Evidence::claims_on(Checksum problem) const {
  const auto found = claims_.find(problem);
  return found == claims_.end() ? Claims() : found->second;
}

void Evidence::correct(Row& row) const {
  // A row that was put right in its file has no reason yet.
  const bool is_unexplained = row.status() == RunStatus::wrong && row.outcome.detail.empty();
  if (row.status() != RunStatus::unsat && !is_unexplained) return;
  if (!row.checksum || !has_model(*row.checksum)) return;
  row.outcome = {RunStatus::wrong, false, "it says unsat, but another run has a checked model"};
}

bool Evidence::is_disputed(const Row& row) const {
  if (!row.checksum || !row.is_solved()) return false;
  const Claims claims = claims_on(*row.checksum);
  return claims.sat && claims.unsat && !claims.model;
}

}  // namespace satkit::batch
