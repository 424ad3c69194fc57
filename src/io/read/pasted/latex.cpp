#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <utility>

#include "core/text/names.hpp"
#include "io/read/lines.hpp"
#include "io/read/pasted/paste.hpp"

namespace satkit {
namespace {

// Each meaning with the commands that have it.
// clang-format off
constexpr auto commands = std::to_array<std::pair<std::string_view, std::string_view>>({
    {" ~", "neg lnot sim"}, {" & ", "land wedge &"}, {" | ", "lor vee"}, {" xor ", "oplus veebar"},
    {" => ", "Rightarrow rightarrow Longrightarrow longrightarrow implies to supset"},
    {" <== ", "Leftarrow leftarrow Longleftarrow longleftarrow impliedby gets"},
    {" <=> ", "Leftrightarrow leftrightarrow Longleftrightarrow longleftrightarrow iff equiv"},
    {" true ", "top"}, {" false ", "bot perp"}, {" |= ", "models vDash vdash therefore"},
    {"∀", "forall"}, {"∃", "exists"}, {"{", "{ lbrace"}, {"}", "} rbrace"}, {"_", "_"},
    {" ", "( ) [ ] , ; : ! quad qquad item nonumber notag displaystyle left right big Big bigg Bigg "
          "bigl bigr Bigl Bigr"},
    {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon varepsilon"},
    {"ζ", "zeta"}, {"η", "eta"}, {"θ", "theta"}, {"ι", "iota"}, {"κ", "kappa"}, {"λ", "lambda"},
    {"μ", "mu"}, {"ν", "nu"}, {"ξ", "xi"}, {"π", "pi"}, {"ρ", "rho"}, {"σ", "sigma"}, {"τ", "tau"},
    {"φ", "phi varphi"}, {"χ", "chi"}, {"ψ", "psi"}, {"ω", "omega"}, {"Γ", "Gamma"}, {"Δ", "Delta"},
    {"Σ", "Sigma"}, {"Φ", "Phi"}, {"Ψ", "Psi"},
});
// clang-format on
constexpr std::string_view fonts =
    "text textit textbf textrm textsf texttt textsc emph mathit mathrm mathbf mathsf mathtt mbox "
    "operatorname";

std::string_view command_at(const char* backslash) {
  const char* end = backslash + 1;
  while (is_letter(*end)) ++end;
  return {backslash + 1, end == backslash + 1 && !is_line_end(*end) ? end + 1 : end};
}

bool starts_name(const char* at) { return *at != '$' && is_name_character(character_at(at).code); }

class LatexTranslator {
 public:
  explicit LatexTranslator(Source& source) : source_(source), at_(source.begin()) {}

  std::vector<Edit> translate() && {
    for (at_ = skip_comment(at_); *at_ != '\0'; at_ = skip_comment(at_)) {
      source_.pace(1);
      if (*at_ == '\\' && !follows('/')) {
        translate_command();
      } else if (*at_ == '$') {
        translate_dollar();
      } else if (*at_ == '&' && is_aligned_) {
        replace(at_ + 1, " ");
      } else if ((*at_ == '_' || *at_ == '^') && (follows_name() || follows('}'))) {
        translate_scripts();
      } else {
        at_ = step_over(at_);
      }
    }
    return std::move(edits_);
  }

 private:
  struct Group {
    std::string text;
    const char* end = nullptr;  // Null if there is no group.
  };

  // Braces around a few words, without the commands for fonts. `hold` is what else they may hold.
  static Group group_at(const char* at, std::string_view hold) {
    Group group;
    if (*at != '{') return {};
    for (std::size_t depth = 0;; ++at) {
      if (*at == '\\' && (at[1] == '_' || is_listed(command_at(at), fonts))) {
        at += at[1] == '_' ? 0 : command_at(at).size();
      } else if (*at == '{') {
        if (++depth > 3) return {};
      } else if (*at == '}') {
        if (--depth == 0) return {group.text, at + 1};
      } else if (is_continuation(*at) || starts_name(at) || hold.find(*at) != hold.npos) {
        group.text += *at;
      } else {
        return {};
      }
    }
  }

  bool follows(char byte) const { return at_ != source_.begin() && at_[-1] == byte; }
  bool follows_name() const {
    if (at_ == source_.begin()) return false;
    const char* before = at_ - 1;
    while (is_continuation(*before)) --before;
    return starts_name(before);
  }

  void replace(const char* end, std::string text) {
    edits_.push_back({{at_, end}, std::move(text)});
    at_ = end;
  }

  void translate_command() {
    const std::string_view name = command_at(at_);
    const char* const end = at_ + 1 + name.size();
    const Group group = group_at(skip_blanks(end), " -*");
    const auto known = std::ranges::find_if(
        commands, [name](const auto& row) { return is_listed(name, row.second); });
    if (known != commands.end()) {
      if (*end == '~') source_.warn("tie", end, "'~' is read as NOT, not as the space of LaTeX");
      replace(end, std::string(known->first));
    } else if (name == "\\" || name == " ") {
      replace(end, name == " " || is_line_end(*skip_comment(skip_blanks(end))) ? " " : ";");
    } else if (name == "overline" || name == "bar") {
      const bool is_name = group.end != nullptr && group.text.find(' ') == std::string::npos;
      replace(is_name ? group.end : end, is_name ? " ~" + group.text : " ~");
    } else if (group.end != nullptr && is_listed(name, fonts)) {
      replace(group.end, group.text);
    } else if (group.end != nullptr && (name == "begin" || name == "end")) {
      is_aligned_ =
          name == "begin" && is_listed(group.text, "align align* aligned eqnarray eqnarray* split");
      replace(group.end, " ");
    } else if (const char* label_end =
                   name == "label" || name == "tag" ? group_at(end, " -:").end : nullptr) {
      replace(label_end, " ");
    } else {
      at_ = end;  // The lexer has the message.
      return;
    }
    is_latex_ = true;
  }

  // A dollar may be part of a name too: `$x | $y`, `a$1`.
  void translate_dollar() {
    const char* const end = at_ + (at_[1] == '$' ? 2 : 1);
    if (at_ == closing_dollar_) {
      const bool has_stop = (*end == '.' || *end == ',') && is_line_end(*skip_blanks(end + 1));
      return replace(has_stop ? end + 1 : end, " ");
    }
    const char* next = std::strpbrk(end, "$\"");
    while (next != nullptr && *next == '"') next = std::strpbrk(step_over(next), "$\"");
    const char* const after = next == nullptr ? nullptr : next + (next[1] == '$' ? 2 : 1);
    if (follows_name() || next == nullptr || (starts_name(after) && *after != '.')) {
      at_ = end;
      return;
    }
    closing_dollar_ = next;
    is_latex_ = true;
    replace(end, "");
  }

  // `x_{1}` is `x_1`, and `L^0_{1, 2}` is `L_{1,2}^{0}`.
  void translate_scripts() {
    const Group upper = *at_ == '^' ? script_at(at_ + 1) : Group();
    const char* const rest = upper.end != nullptr ? upper.end : at_;
    const bool has_lower = *rest == '_' && (rest[1] == '{' || upper.end != nullptr);
    const Group lower = has_lower ? script_at(rest + 1) : Group();
    std::string text;
    if (lower.end != nullptr) {
      const bool is_plain = lower.text.find_first_of(",+-") == std::string::npos;
      text = is_plain ? "_" + lower.text : "_{" + lower.text + "}";
      is_latex_ = is_latex_ || *lower.end == '^';
    }
    if (upper.end != nullptr) text += "^{" + upper.text + "}";
    if (text.empty()) {
      ++at_;
    } else {
      replace(lower.end != nullptr ? lower.end : upper.end, text);
    }
  }

  // Outside of LaTeX, `a^b` is more likely meant as an operator.
  Group script_at(const char* at) const {
    if (*at == '{') {
      Group group = group_at(at, " ,+-");
      std::erase(group.text, ' ');
      return group.text.empty() ? Group() : group;
    }
    const bool is_one = (is_digit(*at) || *at == 't') && !is_digit(at[1]) && !is_letter(at[1]);
    const bool is_script = is_latex_ || at[-1] == '_' || (is_one && at[1] == '_' && at[2] == '{');
    return is_one && is_script ? Group{{*at}, at + 1} : Group();
  }

  Source& source_;
  const char* at_;
  std::vector<Edit> edits_;
  const char* closing_dollar_ = nullptr;
  bool is_latex_ = false;
  bool is_aligned_ = false;  // Where `&` only marks a column.
};

}  // namespace

std::vector<Edit> translate_latex(Source& source) {
  if (std::strpbrk(source.begin(), "\\${") == nullptr) return {};
  return LatexTranslator(source).translate();
}

}  // namespace satkit
