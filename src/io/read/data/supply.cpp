#include "io/read/data/supply.hpp"

#include <algorithm>
#include <utility>
#include <variant>
#include <vector>

#include <fmt/format.h>

#include "core/text/spelling.hpp"
#include "io/read/lines.hpp"

namespace satkit {
namespace {

template <typename Named>
const Named* last_named(std::span<const Named> all, std::string_view name) {
  const auto last = std::ranges::find(all.rbegin(), all.rend(), name, &Named::name);
  return last == all.rend() ? nullptr : &*last;
}

void read_values(const DataList& list, const Given& given, DataReader& reader) {
  reader.start(given.width() == 0 ? ValueSet::Kind::list : ValueSet::Kind::set, 1, list.size());
  for (std::size_t line = 1; line <= list.size(); ++line) {
    reader.add_row({{value_of(list[line - 1], line, reader)}}, line);
  }
}

[[noreturn]] void refuse_unused(std::string_view option, const std::string& name,
                                std::string_view lack, std::span<const std::string> names) {
  const auto nearest = nearest_spelling(name, names);
  throw InputError(
      {.file = fmt::format("{} {}", option, name),
       .cause = fmt::format("the KB has no {}{}", lack,
                            nearest ? fmt::format("; the nearest is '{}'", *nearest) : "")});
}

}  // namespace

const Let* Supply::let_of(std::string_view name) const { return last_named(lets_, name); }

const Data* Supply::data_of(std::string_view name) const { return last_named(data_, name); }

std::string Supply::near_miss_of(std::string_view name) const {
  for (const Data& data : data_) {
    if (is_near_miss(data.name, name)) return "--data " + data.name;
  }
  for (const Let& let : lets_) {
    if (is_near_miss(let.name, name)) return "--let " + let.name;
  }
  return "";
}

const Supply::Text& Supply::text_of(const std::string& path) {
  if (const auto known = texts_.find(path); known != texts_.end()) return known->second;
  ByteStream stream(path, limits_);
  return texts_.emplace(path, Text{stream.name(), read_table_text(stream, limits_)}).first->second;
}

Definitions::Entry Supply::read(const Data& data, const Given& given, Source& asker) {
  const auto* const file = std::get_if<DataFile>(&data.value);
  if (file != nullptr && given.width() == 0) {
    asker.fail(place_of(given.name),
               fmt::format("to read a file, say what it holds: 'given {0}(column, ...)' for a "
                           "table or a graph, or 'given grid {0}'",
                           given.name));
  }
  DataReader reader(file != nullptr ? text_of(file->path).name : fmt::format("<{}>", data.name),
                    limits_);
  if (const auto* const cell = std::get_if<Cell>(&data.value)) {
    return {.value = value_of(*cell, 0, reader)};
  }
  if (const auto* const list = std::get_if<DataList>(&data.value))
    read_values(*list, given, reader);
  if (const auto* const rows = std::get_if<DataRows>(&data.value)) read_rows(*rows, given, reader);
  if (file != nullptr) {
    read_text_data(text_of(file->path).bytes.view(), given, file->has_no_header, reader);
  }
  Definitions::Entry entry{.set = reader.finish()};
  for (const Diagnostic& warning : reader.warnings()) asker.adopt(warning);
  return entry;
}

const Source& Supply::later(std::size_t index) {
  const std::size_t first = has_current_ ? 1 : 0;
  while (sources_.size() <= first + index) {
    ByteStream stream(later_paths_[sources_.size() - first], limits_);
    sources_.emplace_back(stream, is_strict_, limits_);
  }
  return sources_[first + index];
}

Source& Supply::advance() {
  if (std::exchange(has_current_, false)) sources_.pop_front();
  later(0);
  has_current_ = true;
  later_paths_ = later_paths_.subspan(1);
  return sources_.front();
}

void Supply::require_used(const Symbols& symbols) const {
  std::vector<std::string> names;
  std::vector<std::string> supplied;
  if (symbols.definitions()) {
    for (const auto& [name, entry] : symbols.definitions()->entries) {
      names.push_back(name);
      if (entry.is_supplied) supplied.push_back(name);
    }
  }
  for (const Let& let : lets_) {
    if (std::ranges::binary_search(names, let.name)) continue;
    refuse_unused("--let", let.name, fmt::format("'let {}' outside of loops", let.name), names);
  }
  for (const Data& data : data_) {
    if (std::ranges::binary_search(supplied, data.name)) continue;
    refuse_unused("--data", data.name, fmt::format("'given {}'", data.name), supplied);
  }
}

void refuse_puzzle(const Source& source) {
  constexpr std::size_t least_side = 4;
  const char* const start = skip_space(source.begin());
  const std::size_t length = word_at(start).size();
  std::size_t lines = 0;
  bool has_blank = false;
  for (const char* at = start; *at != '\0'; at = skip_space(at), ++lines) {
    const std::string_view row = take_word(at);
    if (row.size() != length || row.find_first_not_of("0123456789._") != row.npos) return;
    if (!is_line_end(*skip_blanks(at)) || length < least_side) return;
    has_blank = has_blank || row.starts_with('0') || row.find_first_of("._") != row.npos;
  }
  std::size_t side = 0;
  while (side * side < length) ++side;
  const bool is_one_a_line = side >= least_side && side * side == length;
  if (lines == 0 || !(is_one_a_line || (lines == length && has_blank))) return;
  source.fail(start, fmt::format("this looks like a puzzle, and holds no sentence; write 'given "
                                 "grid clues' in the KB, and give --data clues={}",
                                 source.name()));
}

}  // namespace satkit
