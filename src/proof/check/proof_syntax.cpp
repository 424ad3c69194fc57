// Tells DRAT from LRAT and other formats, and text from binary, by a proof's first steps.

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "proof/check/proof_parser.hpp"

namespace satkit::drat {
namespace {

constexpr std::size_t telling_steps = 8;

// Text may start with `d` too, but a binary step soon reaches its zero byte or a large literal.
bool looks_binary(std::string_view head) {
  if (!head.starts_with('d')) return !head.empty() && binary_step_kind(head.front());
  const auto is_text = [](char byte) {
    return (byte >= ' ' && byte <= '~') || (byte >= '\t' && byte <= '\r');
  };
  return head.find('\0') != std::string_view::npos ||
         !std::ranges::all_of(head.substr(0, head.find('\n')), is_text);
}

// A step of FRAT is a letter, a number and more numbers up to a 0. An optimiser's `o 12` is none.
bool is_frat_step(std::string_view line) {
  line = line.substr(0, line.find_last_not_of(" \r") + 1);
  return line.find_first_of("oafr") == 0 && line.size() > 4 && line[1] == ' ' &&
         line.find_first_not_of(" -0123456789l", 1) == std::string_view::npos &&
         line.ends_with(" 0");
}

// How far the first bytes make sense in one syntax.
struct TrialReading {
  std::size_t steps = 0;
  std::size_t shared_lines = 0;  // Steps that end on the line of the one before.
  std::size_t hinted_steps = 0;
  std::int64_t first_id = 0;
  bool has_fault = false;

  TrialReading(std::string_view head, ProofSyntax syntax) {
    Parser parser(syntax, [&](const WrittenStep& step) {
      ++steps;
      if (!step.hints.empty() || step.kind == StepKind::deletion) ++hinted_steps;
      if (first_id == 0 && step.kind == StepKind::addition) first_id = step.id;
    });
    try {
      constexpr std::size_t piece = 256;
      for (; !head.empty() && steps < telling_steps;
           head.remove_prefix(std::min(piece, head.size()))) {
        parser.feed(head.substr(0, piece));
      }
      if (head.empty() && !syntax.is_binary) parser.feed("\n");
    } catch (const ProofFault&) {
      has_fault = true;
    }
    for (std::size_t step = 1; step < steps && !syntax.is_binary; ++step) {
      if (parser.line_of(step) == parser.line_of(step + 1)) ++shared_lines;
    }
  }
};

}  // namespace

std::string_view foreign_format(std::string_view head) {
  // dsr-trim starts the steps of binary LSR so.
  if (head.starts_with('\3') || head.starts_with('\4')) return "LSR";
  if (head.find('\0') != std::string_view::npos) return head.starts_with('o') ? "FRAT" : "";
  if (head.starts_with("pseudo-Boolean proof")) return "VeriPB";
  for (std::size_t steps = 0; steps < telling_steps && !head.empty();) {
    const std::string_view line = head.substr(0, head.find('\n'));
    head.remove_prefix(std::min(line.size() + 1, head.size()));
    if (is_frat_step(line)) return "FRAT";
    if (!line.starts_with('c')) ++steps;
  }
  return "";
}

bool ProofSyntax::can_tell(std::string_view head) {
  const auto ends = std::ranges::count(head, looks_binary(head) ? '\0' : '\n');
  return head.size() >= 1 << 16 && static_cast<std::size_t>(ends) > 2 * telling_steps;
}

// Read as DRAT, a step of LRAT is an error, or in text two steps on one line.
ProofSyntax ProofSyntax::of(std::string_view head, std::size_t clause_count) {
  const bool is_binary = looks_binary(head);
  const TrialReading plain(head, {is_binary, false});
  const TrialReading hinted(head, {is_binary, true});
  const bool fits_drat = !plain.has_fault && plain.shared_lines == 0;
  const bool numbers_fit =
      hinted.first_id == 0 || static_cast<std::uint64_t>(hinted.first_id) > clause_count;
  // A damaged proof, or one of another KB, should still be rejected in its own terms.
  const bool fits_lrat = hinted.hinted_steps > 0 && hinted.shared_lines == 0 &&
                         (numbers_fit || (!hinted.has_fault && hinted.steps > 1));
  const bool is_damaged_drat =
      plain.shared_lines == 0 && plain.steps > 1 && hinted.has_fault && hinted.steps < plain.steps;
  return {is_binary, !fits_drat && fits_lrat && !is_damaged_drat};
}

}  // namespace satkit::drat
