// Result files and their plans: any bytes are read or refused, and what is read is written so that
// it reads back the same.

#include "satbatch/results/result_file.hpp"

#include <cstdlib>

#include "core/text/characters.hpp"
#include "satbatch/report/report.hpp"
#include "satkit/error.hpp"

namespace {

using namespace satkit::batch;

std::vector<Row> rows_in(const std::string& bytes) {
  satkit::ByteStream input(bytes, "input", {});
  std::vector<Row> rows;
  bool offsets_hold = true;
  const FileState state = read_rows(input, [&](const Row& row, std::uint64_t offset) {
    // `--resume` writes `wrong` at this very place.
    offsets_hold &= row.status() != RunStatus::unsat ||
                    (offset < bytes.size() && satkit::is_word(bytes.substr(offset, 5), "unsat"));
    rows.push_back(row);
  });
  if (state.is_as_written && (!offsets_hold || state.whole_bytes > bytes.size())) std::abort();
  return rows;
}

std::string csv_of(const std::vector<Row>& rows) {
  std::string text = csv_header();
  for (const Row& row : rows) text += csv_line(row);
  return text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  Results results;
  try {
    if (bytes.starts_with("key")) {
      satkit::ByteStream input(bytes, "input", {});
      results.plans.push_back(read_plan(input));
    } else {
      results.rows = rows_in(bytes);
    }
  } catch (const satkit::InputError&) {
    return 0;
  }
  const std::string written = csv_of(results.rows);
  if (csv_of(rows_in(written)) != written) std::abort();
  for (const Row& row : results.rows) results.evidence.add(row);
  find_missing(results);
  write_report_page(results, {}, {}, [](std::string_view) {});
  return 0;
}
