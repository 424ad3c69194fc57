#include "core/text/call_names.hpp"

#include <array>
#include <string>

#include "core/text/characters.hpp"

namespace satkit {
namespace {

struct CallName {
  std::string_view spelling;
  Call call;
  // Where no program prints it with square brackets, those are left to symbols: `distinct[a,b]`.
  bool is_round = false;
};

// clang-format off
constexpr auto call_names = std::to_array<CallName>({
    {"all", Call::all}, {"and", Call::all}, {"conjoin", Call::all, true},
    {"any", Call::any}, {"or", Call::any}, {"disjoin", Call::any, true},
    {"xor", Call::exclusive_or}, {"not", Call::negation},
    {"implies", Call::implies}, {"implication", Call::implies, true},
    {"nand", Call::nand}, {"nor", Call::nor}, {"xnor", Call::xnor, true},
    {"distinct", Call::distinct, true},
    {"ite", Call::if_then_else}, {"if", Call::if_then_else},
    {"equivalent", Call::equivalent}, {"iff", Call::equivalent},
    {"biconditional", Call::equivalent, true},
    {"exactlyone", Call::exactly_one}, {"onehot", Call::exactly_one},
    {"atmostone", Call::at_most_one}, {"atleastone", Call::at_least_one, true},
    {"exactly", Call::exactly}, {"exact", Call::exactly},
    {"atmost", Call::at_most}, {"atleast", Call::at_least},
    {"pble", Call::weighted_at_most, true}, {"pbge", Call::weighted_at_least, true},
    {"pbeq", Call::weighted_exactly, true},
});
// clang-format on

}  // namespace

std::optional<Call> call_named(std::string_view name, char bracket) {
  constexpr std::size_t shortest = 2;
  constexpr std::size_t longest = 16;
  if (name.size() < shortest || name.size() > longest) return std::nullopt;
  if (bracket != '(' && bracket != '[') return std::nullopt;
  if (name == "Xnor") return Call::xnor;  // As Mathematica has it too.
  std::string folded;
  for (const char byte : name) {
    if (byte != '_') folded += to_lower(byte);
  }
  for (const auto& [spelling, call, is_round] : call_names) {
    if (folded == spelling && (bracket == '(' || !is_round)) return call;
  }
  return std::nullopt;
}

}  // namespace satkit
