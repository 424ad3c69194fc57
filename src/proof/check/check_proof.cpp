#include "proof/check/check_proof.hpp"

#include <algorithm>
#include <filesystem>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "proof/check/checker.hpp"
#include "proof/check/lrat_checker.hpp"
#include "proof/check/proof_parser.hpp"

namespace satkit {
namespace {

class ProofReader {
 public:
  explicit ProofReader(ByteStream& bytes) : bytes_(bytes) {
    constexpr std::size_t longest_head = 64 << 20;
    for (std::size_t enough = 1 << 16; enough <= longest_head; enough *= 2) {
      while (head_.size() < enough && read_piece()) head_ += piece_;
      if (head_.size() < enough || drat::ProofSyntax::can_tell(head_)) break;
    }
    if (head_.starts_with("\xEF\xBB\xBF")) head_.erase(0, 3);
  }

  std::string_view head() const { return head_; }

  [[noreturn]] void refuse(std::string_view format) const {
    throw InputError(
        {.file = bytes_.name(),
         .cause = fmt::format("this proof is in {}, which is not read, so it is neither "
                              "verified nor rejected; give DRAT, LRAT or SR",
                              format)});
  }

  // The rejection, if some step is at fault.
  std::optional<ProofCheck> read_steps(drat::Parser& parser) {
    try {
      parser.feed(head_);
      while (read_piece()) parser.feed(piece_);
      parser.finish();
    } catch (const drat::ProofFault& fault) {
      return ProofCheck{
          fault.outcome, parser.step(), parser.line(), fault.what(), {.steps = parser.step() - 1}};
    }
    return std::nullopt;
  }

 private:
  bool read_piece() {
    piece_ = {buffer_.data(), bytes_.read(buffer_)};
    return !piece_.empty();
  }

  ByteStream& bytes_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 17);
  std::string_view piece_;
  std::string head_;
};

ProofCheck check_forwards(const KB& kb, ProofReader& reader, drat::ProofSyntax syntax,
                          const ProofCheckOptions& options, const Limits& limits) {
  if (options.lrat) throw Error("the proof is LRAT already");
  drat::LratChecker checker(kb, options.wants_core, limits);
  bool has_witness = false;
  drat::Parser parser(syntax, [&](const drat::WrittenStep& step) {
    has_witness |=
        step.literals.size() > 1 && std::ranges::count(step.literals, step.literals.front()) > 1;
    checker.take(step);
  });
  const std::optional<ProofCheck> rejection = reader.read_steps(parser);
  ProofCheck check = rejection ? *rejection : checker.finish();
  // A repeat of the first literal starts a witness. A proof that holds without that reading is
  // sound.
  if (has_witness && !check.verified()) {
    reader.refuse("LSR or LPR (LRAT with witnesses)");
  }
  check.system = ProofSystem::lrat;
  return check;
}

ProofCheck check_backwards(const KB& kb, ProofReader& reader, drat::ProofSyntax syntax,
                           const ProofCheckOptions& options, const Limits& limits) {
  drat::Checker checker(kb, options, limits);
  drat::Parser parser(syntax, [&](const drat::WrittenStep& step) { checker.take(step); });
  const std::optional<ProofCheck> rejection = reader.read_steps(parser);
  ProofCheck check = rejection ? *rejection : checker.finish();
  if (!rejection) check.line = parser.line_of(check.step);
  check.system = checker.has_witnesses() ? ProofSystem::sr : ProofSystem::drat;
  return check;
}

}  // namespace

ProofCheck check_proof(const KB& kb, ByteStream& bytes, const ProofCheckOptions& options,
                       const Limits& limits) {
  ProofReader reader(bytes);
  if (const std::string_view format = drat::foreign_format(reader.head()); !format.empty())
    reader.refuse(format);
  drat::ProofSyntax syntax = drat::ProofSyntax::of(reader.head(), kb.clause_count());
  if (options.system) syntax.has_hints = options.system == ProofSystem::lrat;
  return syntax.has_hints ? check_forwards(kb, reader, syntax, options, limits)
                          : check_backwards(kb, reader, syntax, options, limits);
}

ProofCheck check_proof(const KB& kb, const std::string& path, const ProofCheckOptions& options,
                       const Limits& limits) {
  ByteStream bytes(path, limits);
  ProofCheck check = check_proof(kb, bytes, options, limits);
  // What starts a witness in SR is a harmless repeat in DRAT.
  std::error_code ignored;
  const bool may_be_drat = !options.system && check.system == ProofSystem::sr && !check.verified();
  if (!may_be_drat || path == "-" || !std::filesystem::is_regular_file(path, ignored)) return check;
  ProofCheckOptions as_drat = options;
  as_drat.system = ProofSystem::drat;
  ProofCheck second = check_proof(kb, path, as_drat, limits);
  return second.verified() ? second : check;
}

}  // namespace satkit
