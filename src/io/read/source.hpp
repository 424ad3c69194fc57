#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/work/pacer.hpp"
#include "io/bytes/byte_stream.hpp"
#include "satkit/error.hpp"

namespace satkit {

/// A part of a source, and what is to stand for it. Neither has a line's end.
struct Edit {
  std::string_view part;
  std::string replacement;
};

/// A decoded text, and the remarks on it. A place in it is a pointer; null is the whole file.
class Source {
 public:
  /// `opening` is what has been read of the stream already, but for the gap.
  Source(ByteStream& stream, bool strict, const Limits& limits, Bytes opening = Bytes(),
         Gap gap = {});

  /// Zero bytes follow it, and none is in it.
  std::string_view text() const { return text_.view(); }
  const char* begin() const { return text().data(); }
  const char* end() const { return begin() + text_.size(); }
  const Limits& limits() const { return limits_; }

  const std::string& name() const { return name_; }
  Gap gap() const { return gap_; }

  /// Changes the text, in the order of the edits; messages go on showing the old one.
  void rewrite(std::span<const Edit> edits);
  void add_label(const char* at, std::string_view label);
  /// Empty if the line has none.
  std::string_view label_of(std::size_t line) const;
  bool has_label(std::string_view label) const { return label_names_.contains(label); }

  [[noreturn]] void fail(const char* at, std::string cause) const;
  /// Of the warnings of one `kind`, the first is kept and the others are counted.
  void warn(std::string_view kind, const char* at, std::string cause);
  /// Takes a warning about another file, which this one has led to.
  void adopt(Diagnostic warning) { warnings_.push_back({"adopted", std::move(warning), 1}); }
  bool has_warning(std::string_view kind) const;
  /// Throws a warning of this kind as an error, if there is one.
  void fail_on(std::string_view kind) const;
  /// In the order of their places. If reading is strict, the first is thrown as an error.
  std::vector<Diagnostic> take_warnings();

  /// Throws `Interrupted` at the limits; `work` is about the bytes read since the last call.
  void pace(std::size_t work, const Progress& progress = {}) {
    if (pacer_.should_stop(work, progress)) throw Interrupted();
  }

  /// Takes time in step with the distance from the place last asked for.
  std::size_t line_of(const char* at) const;
  /// Whether only blanks come before the place in its line.
  bool starts_line(const char* at) const;

 private:
  struct Warning {
    std::string_view kind;
    Diagnostic first;
    std::size_t count;
  };

  // Where an edit lies in the text after it and before it.
  struct Shift {
    std::size_t start;
    std::size_t end;
    std::size_t old_start;
    std::size_t old_end;
  };

  std::size_t original_offset(const char* at) const;
  Diagnostic diagnose(Diagnostic::Severity severity, const char* at, std::string cause) const;

  std::string name_;
  Bytes text_;
  Gap gap_;
  std::optional<Bytes> original_;
  std::vector<std::vector<Shift>> shifts_;  // Of each rewriting, the latest first.
  std::set<std::string, std::less<>> label_names_;
  std::map<std::size_t, std::string_view> labels_;  // By line.
  bool strict_;
  const Limits& limits_;
  Pacer pacer_;
  std::vector<Warning> warnings_;
  mutable const char* last_place_ = begin();
  mutable std::size_t last_line_ = 1;
};

/// Text of the input in quotes for a message, shortened if it is long.
std::string quoted_text(std::string_view text);

}  // namespace satkit
