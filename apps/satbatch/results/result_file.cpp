#include "satbatch/results/result_file.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <type_traits>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "satbatch/results/csv.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

constexpr std::string_view truth_letters = "F?T";  // In the order of `Truth`.
constexpr std::string_view model_prefix = "m:";    // So that a model of no variables is not "none".
constexpr std::string_view checksum_prefix = "crc64:";
constexpr double most_seconds = 1e12;
constexpr std::string_view telling_column = "wall_seconds";

std::string encode(const std::string& text) { return csv_field(text); }
std::string encode(std::uint64_t number) { return std::to_string(number); }
std::string encode(double seconds) { return fmt::format("{:.6f}", seconds); }
std::string encode(bool value) { return value ? "yes" : "no"; }
std::string encode(RunStatus status) { return std::string(to_string(status)); }
std::string encode(Status status) { return std::string(to_string(status)); }
std::string encode(Checksum checksum) { return to_string(checksum); }
// Not `1/4`, of which a spreadsheet would make a date.
std::string encode(Shard shard) { return fmt::format("{} of {}", shard.index, shard.count); }

std::string encode(const Assignment& model) {
  std::string letters(model_prefix);
  for (std::uint32_t index = 0; index < model.size(); ++index) {
    letters += truth_letters[static_cast<int>(model.value(Variable(index))) + 1];
  }
  return letters;
}

template <typename Value>
std::string encode(const std::optional<Value>& value) {
  return value ? encode(*value) : "";
}

// Each `decode` says whether the text was a value of the type.
template <typename Value>
bool store(const std::optional<Value>& parsed, Value& value) {
  if (parsed) value = *parsed;
  return parsed.has_value();
}

template <typename Value>
bool decode_word(std::string_view text, Value& value, int value_count) {
  for (int index = 0; index < value_count; ++index) {
    value = static_cast<Value>(index);
    if (is_word(text, encode(value))) return true;
  }
  return false;
}

bool decode(std::string_view text, std::string& value) {
  value = text;
  return true;
}
bool decode(std::string_view text, std::uint64_t& value) {
  if (store(parse_number<std::uint64_t>(text), value)) return true;
  // A spreadsheet writes a large count as 1.23457E+11, and pandas any as 12.0.
  const double number = may_group_thousands(text) ? -1 : parse_decimal(text).value_or(-1);
  if (!(number >= 0 && number < 0x1p64) || number != std::floor(number)) return false;
  value = static_cast<std::uint64_t>(number);
  return true;
}
bool decode(std::string_view text, double& value) {
  return store(parse_decimal(text), value) && value >= 0 && value <= most_seconds;
}
bool decode(std::string_view text, bool& value) { return decode_word(text, value, 2); }
bool decode(std::string_view text, Status& value) { return decode_word(text, value, 3); }
bool decode(std::string_view text, RunStatus& value) {
  return decode_word(text, value, run_status_names.size());
}

bool decode(std::string_view text, Shard& value) {
  const std::size_t word = text.find(" of ");
  return word != std::string_view::npos &&
         store(Shard::parse(std::string(text).replace(word, 4, "/")), value);
}

bool decode(std::string_view text, Checksum& value) {
  if (!text.starts_with(checksum_prefix)) return false;
  const auto number = parse_number<std::uint64_t>(text.substr(checksum_prefix.size()), 16);
  value = Checksum{number.value_or(0)};
  return number.has_value();
}

bool decode(std::string_view text, Assignment& model) {
  if (!text.starts_with(model_prefix) || text.size() > max_variables + model_prefix.size())
    return false;
  text.remove_prefix(model_prefix.size());
  for (std::uint32_t index = 0; index < text.size(); ++index) {
    const std::size_t letter = truth_letters.find(text[index]);
    if (letter == std::string_view::npos) return false;
    model.set(Variable(index), static_cast<Truth>(static_cast<int>(letter) - 1));
  }
  return true;
}

template <typename Value>
bool decode(std::string_view text, std::optional<Value>& value) {
  return text.empty() || decode(text, value.emplace());
}

// Where our columns are in one file. Others, which a later version or a user added, are ignored.
class ColumnPositions {
 public:
  ColumnPositions(const CsvReader::Record& header, const CsvReader& reader)
      : width_(header.fields.size()) {
    const Row row;
    for_each_column(row, [&](std::string_view name, const auto& /*member*/) {
      const auto found = std::ranges::find_if(header.fields, [&](const CsvReader::Field& field) {
        return is_word(trimmed(field.text, " "), name);
      });
      if (found == header.fields.end() && is_later_column(name)) return;
      if (found == header.fields.end()) {
        reader.fail(fmt::format("this is no result file of satbatch: it has no column '{}'", name));
      }
      names_.push_back(name);
      positions_.push_back(found - header.fields.begin());
      if (name == "seed") seed_position_ = positions_.back();
      if (name.ends_with("_seconds")) time_positions_.push_back(positions_.back());
      if (name == "status") status_position_ = positions_.back();
      if (name == "format") format_position_ = positions_.back();
    });
  }

  bool is_usual() const {
    return width_ == positions_.size() && std::ranges::count_if(names_, is_later_column) == 2 &&
           std::ranges::is_sorted(positions_);
  }
  std::uint64_t status_offset(const CsvReader::Record& record) const {
    const CsvReader::Field& status = record.fields[status_position_];
    return status.offset + status.text.find_first_not_of(' ');
  }
  bool has_additions(const CsvReader::Record& record) const {
    if (width_ == positions_.size()) return false;
    for (std::size_t position = 0; position < width_; ++position) {
      if (!record.fields[position].text.empty() && std::ranges::count(positions_, position) == 0)
        return true;
    }
    return false;
  }

  // A quote left open by mistake swallows the rows after it, which must not pass for a torn row.
  bool is_torn(const CsvReader::Record& record, char separator) const {
    const std::string& last = record.fields.back().text;
    const bool holds_rows = last.find('\n') != std::string::npos &&
                            std::cmp_greater_equal(std::ranges::count(last, separator) + 1, width_);
    const bool is_short = record.fields.size() < width_ ||
                          record.fields[format_position_].text.empty() || last.ends_with('\0');
    return !record.is_ended && is_short && !holds_rows;
  }

  Row parse(const CsvReader::Record& record, const CsvReader& reader) const {
    if (record.fields.size() != width_) {
      reader.fail(
          fmt::format("the header has {} fields, but this row {}", width_, record.fields.size()));
    }
    Row row;
    if (decode(record.fields[format_position_].text, row.format) &&
        row.format != Row::current_format) {
      reader.fail(fmt::format("the row is in format {}, and this satbatch reads format {}",
                              row.format, Row::current_format));
    }
    refuse_unclear_numbers(record, reader);
    auto position = positions_.begin();
    for_each_column(row, [&](std::string_view name, auto& member) {
      if (is_later_column(name) && std::ranges::count(names_, name) == 0) return;
      const std::string_view text = record.fields[*position++].text;
      constexpr bool is_text = std::is_same_v<decltype(member), std::string&>;
      if (decode(is_text ? text : trimmed(text, " "), member)) return;
      reader.fail(
          fmt::format("'{}' is no value for the column '{}'", printable(text.substr(0, 40)), name));
    });
    return row;
  }

 private:
  void refuse_unclear_numbers(const CsvReader::Record& record, const CsvReader& reader) const {
    const std::string& seed = record.fields[seed_position_].text;
    if (seed.find("E+") != std::string::npos || seed.find("e+") != std::string::npos) {
      reader.fail(
          fmt::format("the seed {} has lost digits; save that column as text", printable(seed)));
    }
    std::string times;
    for (const std::size_t position : time_positions_) times += record.fields[position].text;
    if (times.find('.') == std::string::npos || times.find(',') == std::string::npos) return;
    for (const std::size_t position : time_positions_) {
      const std::string_view time = trimmed(record.fields[position].text, " ");
      if (!may_group_thousands(time)) continue;
      reader.fail(
          fmt::format("the time {} is unclear, as the row has both points and commas; save it "
                      "without thousands separators",
                      printable(time)));
    }
  }

  std::size_t width_;
  std::vector<std::string_view> names_;  // Of those that it has.
  std::vector<std::size_t> positions_;
  std::vector<std::size_t> time_positions_;
  std::size_t seed_position_ = 0;
  std::size_t status_position_ = 0;
  std::size_t format_position_ = 0;
};

bool is_torn_header(const CsvReader::Record& record) {
  std::string line;
  for (const CsvReader::Field& field : record.fields) line += field.text + ',';
  line.pop_back();
  std::string older;
  const Row row;
  for_each_column(row, [&](std::string_view name, const auto& /*member*/) {
    if (!is_later_column(name)) older.append(name) += ',';
  });
  return !record.is_ended && (csv_header().starts_with(line) || older.starts_with(line));
}

}  // namespace

std::string csv_header() {
  std::string line;
  const Row row;
  for_each_column(row,
                  [&](std::string_view name, const auto& /*member*/) { line.append(name) += ','; });
  line.back() = '\n';
  return line;
}

std::string csv_line(const Row& row) {
  std::string line;
  for_each_column(row, [&](std::string_view /*name*/, const auto& member) {
    line.append(encode(member)) += ',';
  });
  line.back() = '\n';
  return line;
}

std::size_t status_offset(const Row& row) {
  return encode(row.file).size() + encode(row.solver).size() + encode(row.seed).size() + 3;
}

FileState read_rows(ByteStream& input, const RowSink& take) {
  CsvReader reader(input, telling_column);
  CsvReader::Record record;
  if (!reader.next(record)) return {};
  if (is_torn_header(record)) return {.is_torn = true};
  const ColumnPositions layout(record, reader);
  FileState state{reader.offset(), record.is_ended, false,
                  reader.is_as_written() && layout.is_usual(),
                  reader.has_title() || layout.has_additions(record)};
  while (reader.next(record)) {
    state.is_torn = layout.is_torn(record, reader.separator());
    if (state.is_torn) break;
    Row row = layout.parse(record, reader);
    take(row, layout.status_offset(record));
    state.has_additions |= layout.has_additions(record);
    state.whole_bytes = reader.offset();
    state.ends_line = record.is_ended;
  }
  return state;
}

FileState read_rows(const std::string& path, const RowSink& take, const Limits& limits) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    throw InputError({.file = path, .cause = "this is a folder, not a result file"});
  }
  ByteStream input(path, limits);
  return read_rows(input, take);
}

bool is_result_file(const std::string& path) {
  try {
    ByteStream input(path);
    CsvReader reader(input, telling_column);
    CsvReader::Record header;
    return reader.next(header) && std::ranges::any_of(header.fields, [](const auto& field) {
             return is_word(trimmed(field.text, " "), telling_column);
           });
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace satkit::batch
