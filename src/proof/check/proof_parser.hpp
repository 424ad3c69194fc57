#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/error.hpp"
#include "satkit/proof.hpp"

namespace satkit::drat {

enum class StepKind : std::uint8_t { addition, deletion };

/// Most solvers start a binary step with `a` or `d`, and dsr-trim with the byte 1 or 2.
inline std::optional<StepKind> binary_step_kind(char first_byte) {
  if (first_byte == 'a' || first_byte == 1) return StepKind::addition;
  if (first_byte == 'd' || first_byte == 2) return StepKind::deletion;
  return std::nullopt;
}

/// A step as it is written, without its zeros.
struct WrittenStep {
  StepKind kind = StepKind::addition;
  std::int64_t id = 0;  ///< In LRAT.
  /// DIMACS numbers, which may be any but 0 and the least int. In SR they include the witness.
  std::vector<int> literals;
  /// In LRAT, the clauses that an addition rests on or that a deletion names.
  std::vector<std::int64_t> hints;
};

/// Thrown about the step that is being read.
class ProofFault : public Error {
 public:
  explicit ProofFault(const std::string& cause,
                      ProofCheck::Outcome kind = ProofCheck::Outcome::malformed)
      : Error(cause), outcome(kind) {}

  ProofCheck::Outcome outcome;
};

/// The name of a format that is not read, if these first bytes of a proof show one; else empty.
std::string_view foreign_format(std::string_view head);

struct ProofSyntax {
  bool is_binary = false;
  bool has_hints = false;  ///< LRAT, not DRAT or SR.

  /// Whether these first bytes of a proof hold enough steps for `of`.
  static bool can_tell(std::string_view head);
  /// For a proof about `clause_count` clauses.
  static ProofSyntax of(std::string_view head, std::size_t clause_count);
};

/// Reads a proof in pieces cut anywhere. Throws `ProofFault`.
class Parser {
 public:
  using StepHandler = std::function<void(const WrittenStep&)>;

  Parser(ProofSyntax syntax, StepHandler on_step);

  void feed(std::string_view bytes);
  /// Call after the last bytes. A step that is left open is an error.
  void finish();

  // Where reading stands, from 1. A binary proof has only line 0.
  std::size_t step() const { return step_number_; }
  std::size_t line() const { return syntax_.is_binary ? 0 : line_; }
  /// The line on which an earlier step ends.
  std::size_t line_of(std::size_t step) const;

 private:
  enum class Part { none, id, literals, hints };
  enum class Token { none, sign, number, comment };

  // Steps on successive lines, so a tidy file needs just one.
  struct Run {
    std::size_t first_step;
    std::size_t first_line;
  };

  void parse_binary(std::string_view bytes);
  void begin_binary_step(char byte);
  void parse_text(std::string_view bytes);
  void take_non_digit(char byte);
  void end_text_number(std::uint64_t magnitude);
  void take_number(std::uint64_t magnitude, bool is_negative);
  void take_id_or_zero(std::uint64_t magnitude, bool is_negative);
  [[noreturn]] void refuse_large_number() const;
  void end_step();

  ProofSyntax syntax_;
  StepHandler on_step_;

  WrittenStep step_;
  Part part_ = Part::none;  // What the next number is.
  std::size_t step_number_ = 1;

  std::uint64_t number_ = 0;
  unsigned shift_ = 0;
  bool is_negative_ = false;
  Token token_ = Token::none;
  std::size_t line_ = 1;
  std::vector<Run> runs_;
};

}  // namespace satkit::drat
