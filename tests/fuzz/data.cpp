// Reads any bytes as a table of each small width, and as a grid. What is read must be saved whole.

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>

#include "core/definitions.hpp"
#include "io/read/data/data_reader.hpp"

namespace {

using namespace satkit;

std::shared_ptr<const ValueSet> set_in(std::string_view bytes, const Given& given) {
  const Limits none;
  try {
    ByteStream stream(bytes, "input", none);
    const Bytes text = read_table_text(stream, none);
    DataReader reader("input", none);
    read_text_data(text.view(), given, bytes.size() % 4 == 0, reader);
    return reader.finish();
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const Given& given : {Given{"t", {"a", "b"}}, Given{"t", {"a", "b", "c"}},
                             Given{"t", {}, true}, Given{"t", {"a"}}}) {
    // A few bytes of a graph may rightly give millions of nodes.
    if (given.width() == 1 && bytes.find_first_of("pP") != bytes.npos) continue;
    const std::shared_ptr<const ValueSet> set = set_in(bytes, given);
    if (!set) continue;
    const KB saved = parse_kb("let t = " + to_literal(*set));
    if (*saved.symbols().definitions()->entries.at("t").set != *set) std::abort();
  }
  return 0;
}
