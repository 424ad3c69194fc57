// Reads any bytes by detection and as each format. Whatever is read must be written and read back.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stop_token>
#include <string>

#include "core/helpers.hpp"
#include "core/numbers/random.hpp"
#include "io/write/statements.hpp"
#include "satkit/write.hpp"

namespace {

using namespace satkit;

constexpr std::initializer_list<InputFormat> formats{InputFormat::dimacs, InputFormat::symbolic,
                                                     InputFormat::infix, InputFormat::sexpr,
                                                     InputFormat::list};

void require(bool condition, const char* what, const std::string& text) {
  if (condition) return;
  std::fprintf(stderr, "%s:\n%s\n", what, text.c_str());
  std::abort();
}

bool same_in_some_worlds(const KB& kb, const KB& read) {
  Random random(1);
  for (int round = 0; round < 8; ++round) {
    Assignment ours;
    Assignment theirs;
    for (const Variable variable : kb.symbols().in_order()) {
      const bool value = random.coin();
      ours.set(variable, value);
      theirs.set(read.symbols().at(kb.symbols().name(variable)), value);
    }
    if (kb.value(ours) != read.value(theirs)) return false;
  }
  return true;
}

void check_writing(const KB& kb, InputFormat format) {
  std::string text;
  try {
    text = to_text(kb, format);
  } catch (const Error& error) {
    return require(std::string_view(error.what()).find("cannot spell") != std::string_view::npos,
                   "writing fails", error.what());
  }
  const KB read = parse_document(text, "", {.strict = true}).kb;
  require(read.symbols().user_count() == kb.symbols().user_count(), "the symbols differ", text);
  if (inherited_helpers(read).empty() && inherited_helpers(kb).empty()) {
    require(same_in_some_worlds(kb, read), "the meaning differs", text);
  }
}

void check_saving(const KB& kb) {
  std::string text;
  try {
    write_statements(kb, [&text](std::string_view piece) { text += piece; });
  } catch (const Error&) {
    return;  // As `check_writing` has seen.
  }
  require(same_in_some_worlds(kb, parse_kb(text)), "the saved meaning differs", text);
}

void check_reading(std::string_view bytes, std::optional<InputFormat> format) {
  Document document;
  // A few bytes of loops may rightly take long, so they are cut short.
  std::stop_source stop;
  const Limits limits{.stop = stop.get_token(), .on_progress = [&stop](const Progress& progress) {
                        if (progress.count > 10'000) stop.request_stop();
                      }};
  try {
    document = parse_document(bytes, "", {format}, limits);
  } catch (const InputError&) {
    return;
  } catch (const Interrupted&) {
    return;
  }
  if (document.kb.variable_count() > 1000 || document.kb.literal_count() > 20'000) return;
  for (const InputFormat target : formats) check_writing(document.kb, target);
  if (!document.kb.passages().empty()) check_saving(document.kb);
  for (const std::string& query : document.queries) parse_formula(query, document.kb.symbols());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  check_reading(bytes, std::nullopt);
  check_reading(bytes, formats.begin()[size % formats.size()]);
  return 0;
}
