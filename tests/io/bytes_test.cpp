#include <filesystem>
#include <string>
#include <vector>

#include "io/bytes/byte_stream.hpp"
#include "io/bytes/output_file.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit {
namespace {

TEST_CASE("a stream, as of a proof, has the limit on expansion too") {
  const test::Shell shell;
  OutputFile file(shell.path("one.zst"));
  file.write(std::string(std::size_t{4} << 20, '\n'));
  file.commit();
  std::string joined;
  for (int copy = 0; copy < 70; ++copy) joined += shell.read("one.zst");

  ByteStream stream(joined, "proof", {});
  std::vector<char> buffer(1 << 16);
  std::size_t total = 0;
  const auto drain = [&] {
    while (const std::size_t count = stream.read(buffer)) total += count;
  };
  CHECK_THROWS_WITH(drain(), test::has("500 times its size"));
  CHECK(total >> 20 == 256);
}

TEST_CASE("an output file may be empty, and is absent until it is committed") {
  const test::Shell shell;
  for (const std::string name : {"plain", "a.gz", "a.xz", "a.bz2", "a.zst"}) {
    CAPTURE(name);
    OutputFile file(shell.path(name));
    file.write("");
    file.close();
    CHECK(!std::filesystem::exists(shell.path(name)));
    file.commit();
    Bytes bytes;
    ByteStream(shell.path(name)).read_into(bytes);
    CHECK(bytes.size() == 0);
  }
}

}  // namespace
}  // namespace satkit
