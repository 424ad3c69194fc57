#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "satkit/error.hpp"

namespace satkit::app {

/// Whoever read standard output has gone, as `head` does.
class ClosedPipe : public Error {
 public:
  ClosedPipe() : Error("standard output is closed") {}
};

// Standard output, buffered. A failure throws `Error` or `ClosedPipe`.
void write(std::string_view text);
void print_line(std::string_view line);
void flush_output();
/// Sends all that these print to standard error, as an output file takes standard output.
void answer_on_standard_error();

/// A line on standard error.
void print_message(std::string_view line);

/// Shows `line` on standard error, in place of the last one, until anything else is printed.
/// Does nothing unless that is a terminal.
void show_status(std::string_view line);
void clear_status();

/// "1 clause", "2 clauses".
inline std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

/// "label: text", with no space at the end if the text is empty.
inline std::string labelled(std::string_view label, std::string_view text) {
  return std::string(label).append(text.empty() ? ":" : ": ").append(text);
}

}  // namespace satkit::app
