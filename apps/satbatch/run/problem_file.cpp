#include "satbatch/run/problem_file.hpp"

#include <algorithm>
#include <filesystem>
#include <new>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "io/bytes/byte_stream.hpp"
#include "io/bytes/output_file.hpp"
#include "satbatch/process/posix.hpp"
#include "satbatch/run/problem_file.hpp"
#include "satkit/read.hpp"
#include "satkit/write.hpp"

namespace satkit::batch {
namespace {

// Whether the strictest solver would read the file as we read `document` from it: comments, an
// exact header, and then nothing but clauses that end with 0.
bool is_plain_dimacs(const std::string& path, const Document& document) {
  if (document.format != InputFormat::dimacs || !document.warnings.empty()) return false;
  const KB& kb = document.kb;
  const std::string header = fmt::format("p cnf {} {}\n", kb.variable_count(), kb.clause_count());
  std::size_t header_matched = 0;
  std::size_t zeros = 0;
  bool in_comment = false;
  char previous = '\n';
  const auto accept = [&](char byte) {
    if (header_matched == header.size()) {
      if (byte == '0' && (previous == ' ' || previous == '\n')) ++zeros;
      previous = byte;
      return is_digit(byte) || byte == '-' || byte == ' ' || byte == '\n';
    }
    if (in_comment || (header_matched == 0 && byte == 'c')) {
      in_comment = byte != '\n';
      return true;
    }
    return byte == header[header_matched++];
  };
  bool is_plain = true;
  read_pieces(path, [&](std::string_view piece) {
    is_plain = std::ranges::all_of(piece, accept);
    return is_plain;
  });
  return is_plain && header_matched == header.size() && zeros == kb.clause_count() &&
         previous == '\n';
}

}  // namespace

ProblemFile::ProblemFile(std::string path, std::size_t number, const ScratchFolder& scratch,
                         const Limits& limits)
    : path_(std::move(path)), number_(number), scratch_(&scratch) {
  try {
    checksum_ = checksum_of(path_, limits);
    document_ = read_document(argument(), {}, limits);
    read_pieces(path_, [this](std::string_view start) {
      is_part_ = start.starts_with("c satkit part ");
      return false;
    });
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError& error) {
    const Diagnostic& place = error.diagnostic();
    fault_ = place.line == 0 ? place.cause : fmt::format("line {}: {}", place.line, place.cause);
  } catch (const Error& error) {
    fault_ = error.what();
  } catch (const std::bad_alloc&) {
    throw Error("satbatch has too little memory to read " + printable(path_));
  }
  if (fault_.empty() || fault_.starts_with("line ")) return;
  std::error_code ignored;
  const bool is_gone = !std::filesystem::exists(std::filesystem::symlink_status(path_, ignored));
  if (const auto cause = is_gone ? "it is gone" : machine_fault_in(fault_)) {
    throw Error(fmt::format("cannot read {}: {}", printable(path_), *cause));
  }
}

std::string ProblemFile::foreign_argument() {
  if (kb().objectives().empty() && document_.format != InputFormat::opb) return plain_argument();
  if (!is_named_as_compressed(path_)) return argument();
  const std::scoped_lock lock(copy_mutex_);
  if (!unpacked_) {
    Bytes bytes;
    ByteStream(path_).read_into(bytes);
    OutputFile output(
        unpacked_
            .emplace(*scratch_, fmt::format("problem-{}.{}", number_, to_string(document_.format)))
            .path());
    output.write(bytes.view());
    output.commit();
  }
  return unpacked_->path();
}

std::string ProblemFile::plain_argument() {
  const std::scoped_lock lock(copy_mutex_);
  // Some solvers go by the name, and hand such a file to a decompressor.
  if (!is_copy_settled_ && (is_named_as_compressed(path_) || !is_plain_dimacs(path_, document_))) {
    OutputFile output(copy_.emplace(*scratch_, fmt::format("problem-{}.cnf", number_)).path());
    write_kb(kb(), InputFormat::dimacs, [&](std::string_view text) { output.write(text); });
    output.commit();
  }
  is_copy_settled_ = true;
  return copy_ ? copy_->path() : argument();
}

}  // namespace satkit::batch
