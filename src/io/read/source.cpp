#include "io/read/source.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "io/bytes/byte_stream.hpp"

namespace satkit {
namespace {

constexpr std::size_t shown_bytes = 60;

// Control characters could upset a terminal.
std::string printable(std::string_view text) {
  std::string shown(text);
  for (char& byte : shown) {
    if (is_ascii(byte) && (byte < ' ' || byte == '\x7f')) byte = ' ';
  }
  return shown;
}

std::string shown_start(std::string_view text) {
  if (text.size() <= shown_bytes) return printable(text);
  std::size_t size = shown_bytes;
  while (size > 0 && is_continuation(text[size])) --size;
  return printable(text.substr(0, size)) + "...";
}

std::string shown_end(std::string_view text) {
  if (text.size() <= shown_bytes) return printable(text);
  text.remove_prefix(text.size() - shown_bytes);
  while (!text.empty() && is_continuation(text.front())) text.remove_prefix(1);
  return "..." + printable(text);
}

}  // namespace

Source::Source(ByteStream& stream, bool strict, const Limits& limits, Bytes opening, Gap gap)
    : name_(stream.name()),
      text_(read_text(stream, limits, std::move(opening), gap)),
      gap_(gap),
      strict_(strict),
      limits_(limits),
      pacer_(limits) {}

void Source::rewrite(std::span<const Edit> edits) {
  if (edits.empty()) return;
  std::vector<Shift>& shifts = *shifts_.emplace(shifts_.begin());
  Bytes changed;
  const char* copied = begin();
  for (const auto& [part, replacement] : edits) {
    changed.append({copied, place_of(part)});
    const auto old_start = static_cast<std::size_t>(place_of(part) - begin());
    shifts.push_back(
        {changed.size(), changed.size() + replacement.size(), old_start, old_start + part.size()});
    changed.append(replacement);
    copied = place_of(part) + part.size();
  }
  changed.append({copied, end()});
  std::swap(text_, changed);
  if (!original_) original_ = std::move(changed);
  last_place_ = begin();
  last_line_ = 1;
}

std::size_t Source::original_offset(const char* at) const {
  auto offset = static_cast<std::size_t>(at - begin());
  for (const std::vector<Shift>& shifts : shifts_) {
    const auto next = std::ranges::upper_bound(shifts, offset, {}, &Shift::start);
    if (next == shifts.begin()) continue;
    const Shift& shift = next[-1];
    offset = offset < shift.end ? shift.old_start : shift.old_end + (offset - shift.end);
  }
  return offset;
}

void Source::add_label(const char* at, std::string_view label) {
  labels_[line_of(at)] = *label_names_.emplace(label).first;
}

std::string_view Source::label_of(std::size_t line) const {
  const auto found = labels_.find(line);
  return found == labels_.end() ? std::string_view() : found->second;
}

void Source::fail(const char* at, std::string cause) const {
  throw InputError(diagnose(Diagnostic::Severity::error, at, std::move(cause)));
}

void Source::warn(std::string_view kind, const char* at, std::string cause) {
  const auto known = std::ranges::find(warnings_, kind, &Warning::kind);
  if (known != warnings_.end()) {
    ++known->count;
  } else {
    warnings_.push_back({kind, diagnose(Diagnostic::Severity::warning, at, std::move(cause)), 1});
  }
}

bool Source::has_warning(std::string_view kind) const {
  return std::ranges::find(warnings_, kind, &Warning::kind) != warnings_.end();
}

void Source::fail_on(std::string_view kind) const {
  const auto known = std::ranges::find(warnings_, kind, &Warning::kind);
  if (known == warnings_.end()) return;
  Diagnostic error = known->first;
  error.severity = Diagnostic::Severity::error;
  throw InputError(std::move(error));
}

std::vector<Diagnostic> Source::take_warnings() {
  std::vector<Diagnostic> taken;
  for (Warning& warning : std::exchange(warnings_, {})) {
    if (warning.count > 1) warning.first.cause += fmt::format(" ({} times in all)", warning.count);
    const auto place = std::ranges::upper_bound(taken, warning.first.line, {}, &Diagnostic::line);
    taken.insert(place, std::move(warning.first));
  }
  if (strict_ && !taken.empty()) {
    taken.front().severity = Diagnostic::Severity::error;
    throw InputError(std::move(taken.front()));
  }
  return taken;
}

std::size_t Source::line_of(const char* at) const {
  const auto [first, last] = std::minmax({at, last_place_});
  const auto lines = static_cast<std::size_t>(std::count(first, last, '\n'));
  last_line_ = at < last_place_ ? last_line_ - lines : last_line_ + lines;
  last_place_ = at;
  return gap_.true_line(last_line_);
}

bool Source::starts_line(const char* at) const {
  while (at > begin() && is_blank(at[-1])) --at;
  return at == begin() || at[-1] == '\n';
}

Diagnostic Source::diagnose(Diagnostic::Severity severity, const char* at,
                            std::string cause) const {
  Diagnostic diagnostic{.severity = severity, .file = name_, .cause = std::move(cause)};
  if (at == nullptr) return diagnostic;
  const std::string_view written = original_ ? original_->view() : text();
  std::string_view before = written.substr(0, original_offset(at));
  std::string_view after = written.substr(before.size());
  before.remove_prefix(before.rfind('\n') + 1);

  after = after.substr(0, after.find('\n'));
  diagnostic.line = line_of(at);
  diagnostic.column = character_count(before) + 1;
  if (severity == Diagnostic::Severity::error && !(before.empty() && after.empty())) {
    const std::string left = shown_end(before);
    diagnostic.excerpt =
        fmt::format("  {}{}\n  {:{}}^", left, shown_start(after), "", character_count(left));
  }
  return diagnostic;
}

std::string quoted_text(std::string_view text) { return fmt::format("'{}'", shown_start(text)); }

}  // namespace satkit
