#include "proof/check/proof_parser.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include <fmt/format.h>

namespace satkit::drat {
namespace {

constexpr std::uint64_t largest_id = 1'000'000'000'000'000'000;

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

std::string spell(char byte) {
  return byte >= ' ' && byte <= '~'
             ? fmt::format("'{}'", byte)
             : fmt::format("the byte {:#04x}", static_cast<unsigned char>(byte));
}

}  // namespace

Parser::Parser(ProofSyntax syntax, StepHandler on_step)
    : syntax_(syntax), on_step_(std::move(on_step)) {}

void Parser::feed(std::string_view bytes) {
  if (syntax_.is_binary) {
    parse_binary(bytes);
  } else {
    parse_text(bytes);
  }
}

void Parser::finish() {
  if (!syntax_.is_binary && token_ != Token::comment) take_non_digit(' ');
  if (part_ != Part::none) throw ProofFault("the proof is cut: its last step has no final 0");
}

inline void Parser::take_number(std::uint64_t magnitude, bool is_negative) {
  const auto value = static_cast<std::int64_t>(magnitude);
  if (magnitude == 0 || part_ == Part::id) {
    take_id_or_zero(magnitude, is_negative);
  } else if (part_ == Part::hints) {
    step_.hints.push_back(is_negative ? -value : value);
  } else {
    if (magnitude > INT_MAX) refuse_large_number();
    step_.literals.push_back(static_cast<int>(is_negative ? -value : value));
  }
}

void Parser::take_id_or_zero(std::uint64_t magnitude, bool is_negative) {
  if (part_ == Part::id) {
    if (is_negative) throw ProofFault("an LRAT step starts with its number, which has no sign");
    step_.id = static_cast<std::int64_t>(magnitude);
    part_ = Part::literals;
  } else if (is_negative) {
    throw ProofFault("-0 is not a literal");
  } else if (part_ == Part::literals && syntax_.has_hints) {
    part_ = Part::hints;
  } else {
    end_step();
  }
}

// A number is twice its size, plus one if negative, seven bits a byte from the lowest.
void Parser::parse_binary(std::string_view bytes) {
  std::uint64_t number = number_;
  unsigned shift = shift_;
  for (const char byte : bytes) {
    if (part_ == Part::none) {
      begin_binary_step(byte);
      continue;
    }
    number |= static_cast<std::uint64_t>(byte & 0x7f) << shift;
    if ((byte & 0x80) != 0) {
      shift += 7;
      if (shift > 56) refuse_large_number();
      continue;
    }
    take_number(number >> 1, (number & 1) != 0);
    number = 0;
    shift = 0;
  }
  number_ = number;
  shift_ = shift;
}

void Parser::begin_binary_step(char byte) {
  const std::optional<StepKind> kind = binary_step_kind(byte);
  if (!kind) throw ProofFault("expected 'a' or 'd', not " + spell(byte));
  step_.kind = *kind;
  part_ = Part::literals;
  if (syntax_.has_hints) part_ = kind == StepKind::addition ? Part::id : Part::hints;
}

inline void Parser::end_text_number(std::uint64_t magnitude) {
  number_ = 0;
  token_ = Token::none;
  if (part_ == Part::none) part_ = syntax_.has_hints ? Part::id : Part::literals;
  take_number(magnitude, std::exchange(is_negative_, false));
}

void Parser::parse_text(std::string_view bytes) {
  const char* const end = bytes.data() + bytes.size();
  for (const char* next = bytes.data(); next != end;) {
    if (!is_digit(*next) || token_ == Token::comment) {
      take_non_digit(*next++);
      continue;
    }
    std::uint64_t number = number_;
    do {
      number = 10 * number + static_cast<unsigned>(*next - '0');
      if (number > largest_id) refuse_large_number();
      ++next;
    } while (next != end && is_digit(*next));
    if (next != end && *next == ' ') {
      ++next;
      end_text_number(number);
    } else {
      number_ = number;
      token_ = Token::number;
    }
  }
}

void Parser::take_non_digit(char byte) {
  if (token_ == Token::comment && byte != '\n') return;
  const bool between_steps = token_ == Token::none && part_ == Part::none;
  const bool follows_id =
      token_ == Token::none && part_ == Part::literals && step_.literals.empty();
  if (byte == '-' && token_ == Token::none) {
    token_ = Token::sign;
    is_negative_ = true;
  } else if (token_ == Token::sign) {
    throw ProofFault("a minus sign has no number");
  } else if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
    if (token_ == Token::number) end_text_number(number_);
    if (byte == '\n') ++line_;
    token_ = Token::none;
  } else if (byte == 'd' && (syntax_.has_hints ? follows_id : between_steps)) {
    step_.kind = StepKind::deletion;
    part_ = syntax_.has_hints ? Part::hints : Part::literals;
  } else if ((byte == 'c' || byte == 's' || byte == 'o') && between_steps) {
    // Solvers that write their proof to standard output mix these lines in.
    token_ = Token::comment;
  } else {
    throw ProofFault(fmt::format("expected a {}, not {}", syntax_.has_hints ? "number" : "literal",
                                 spell(byte)));
  }
}

void Parser::refuse_large_number() const {
  throw ProofFault(part_ == Part::literals || !syntax_.has_hints
                       ? fmt::format("a variable is past the limit of {}", INT_MAX)
                       : fmt::format("a clause's number is past the limit of {}", largest_id));
}

void Parser::end_step() {
  if (!syntax_.is_binary &&
      (runs_.empty() ||
       runs_.back().first_line + (step_number_ - runs_.back().first_step) != line_)) {
    runs_.push_back({step_number_, line_});
  }
  on_step_(step_);
  step_.kind = StepKind::addition;
  step_.literals.clear();
  step_.hints.clear();
  part_ = Part::none;
  ++step_number_;
}

std::size_t Parser::line_of(std::size_t step) const {
  const auto later = std::ranges::upper_bound(runs_, step, {}, &Run::first_step);
  if (later == runs_.begin()) return 0;
  const Run& run = *(later - 1);
  return run.first_line + (step - run.first_step);
}

}  // namespace satkit::drat
