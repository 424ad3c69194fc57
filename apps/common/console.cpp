#include "common/console.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string>

namespace satkit::app {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::atomic<bool> status_shown = false;
std::atomic<bool> is_diverted = false;

[[noreturn]] void fail_to_write() {
  if (errno == EPIPE) throw ClosedPipe();
  throw Error(std::string("cannot write to standard output: ") + std::strerror(errno));
}

void write_to_standard_error(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

void answer_on_standard_error() { is_diverted = true; }

void write(std::string_view text) {
  static const bool shares_the_screen = isatty(STDOUT_FILENO) != 0;
  if (shares_the_screen || is_diverted) clear_status();
  std::FILE* const stream = is_diverted ? stderr : stdout;
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stream) != text.size()) {
    fail_to_write();
  }
}

void print_line(std::string_view line) { write(std::string(line) + '\n'); }

void flush_output() {
  if (std::fflush(stdout) != 0) fail_to_write();
}

void print_message(std::string_view line) {
  clear_status();
  write_to_standard_error(std::string(line) + '\n');
}

void show_status(std::string_view line) {
  if (isatty(STDERR_FILENO) == 0) return;
  write_to_standard_error(erase_line + std::string(line));
  status_shown = true;
}

void clear_status() {
  if (status_shown.exchange(false)) write_to_standard_error(erase_line);
}

}  // namespace satkit::app
