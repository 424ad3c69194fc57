#include <algorithm>
#include <charconv>
#include <iterator>
#include <utility>

#include "proof/check/checker.hpp"
#include "satkit/proof.hpp"

namespace satkit {
namespace {

constexpr std::size_t buffer_size = 1 << 18;
constexpr std::size_t longest_number = 11;  // A sign and ten digits.

char* put_text_step(char* out, bool is_deletion, ClauseView clause) {
  if (is_deletion) {
    *out++ = 'd';
    *out++ = ' ';
  }
  for (const Literal literal : clause) {
    out = std::to_chars(out, out + longest_number, literal.to_dimacs()).ptr;
    *out++ = ' ';
  }
  *out++ = '0';
  *out++ = '\n';
  return out;
}

// A literal is twice its DIMACS variable, plus one if negative, seven bits a byte from the lowest.
char* put_binary_step(char* out, bool is_deletion, ClauseView clause) {
  *out++ = is_deletion ? 'd' : 'a';
  for (const Literal literal : clause) {
    std::uint32_t number = literal.code() + 2;
    for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
    *out++ = static_cast<char>(number);
  }
  *out++ = 0;
  return out;
}

}  // namespace

struct ProofWriter::State {
  // A checker of SR would take a repeat of the first literal for the start of a witness.
  void begin_lemma(ClauseView clause) {
    ++lemmas;
    line.assign(clause.begin(), clause.end());
    if (!clause.empty())
      line.erase(std::remove(line.begin() + 1, line.end(), clause.front()), line.end());
  }

  void write_step(bool is_deletion, ClauseView clause) {
    if (!streams()) return;
    const std::size_t most_bytes = (clause.size() + 1) * (longest_number + 1);
    if (used + most_bytes > buffer.size()) {
      flush();
      if (most_bytes > buffer.size()) buffer.resize(most_bytes);
    }
    char* const start = buffer.data() + used;
    const char* const end = options.format == ProofFormat::binary
                                ? put_binary_step(start, is_deletion, clause)
                                : put_text_step(start, is_deletion, clause);
    used += static_cast<std::size_t>(end - start);
  }

  bool streams() const { return options.sink && options.format != ProofFormat::lrat; }
  void flush() { options.sink({buffer.data(), std::exchange(used, 0)}); }

  ProofWriterOptions options;
  std::optional<drat::Checker> trimmer;
  std::vector<Literal> line;
  std::vector<char> buffer = std::vector<char>(buffer_size);
  std::size_t used = 0;
  std::uint64_t lemmas = 0;
};

ProofWriter::ProofWriter(const KB& kb, ProofWriterOptions options, const Limits& limits)
    : state_(std::make_unique<State>()) {
  ProofCheckOptions trimming{.wants_core = options.wants_core};
  if (options.format == ProofFormat::lrat) trimming.lrat = options.sink;
  if (trimming.lrat || trimming.wants_core) state_->trimmer.emplace(kb, trimming, limits);
  state_->options = std::move(options);
}

ProofWriter::~ProofWriter() = default;

void ProofWriter::add(ClauseView clause) {
  state_->begin_lemma(clause);
  state_->write_step(false, state_->line);
  if (state_->trimmer) state_->trimmer->add(clause);
}

void ProofWriter::remove(ClauseView clause) {
  state_->write_step(true, clause);
  if (state_->trimmer) state_->trimmer->remove(clause);
}

bool ProofWriter::takes_witnesses() const {
  return state_->options.format == ProofFormat::sr && !state_->trimmer;
}

// The pivot comes a second time before the true literals, and a third time before the pairs.
void ProofWriter::add_with_witness(ClauseView clause, const Witness& witness) {
  if (!takes_witnesses()) return ProofObserver::add_with_witness(clause, witness);
  state_->begin_lemma(clause);
  std::vector<Literal>& line = state_->line;
  const Literal pivot = clause.front();
  line.push_back(pivot);
  std::ranges::remove_copy(witness.made_true, std::back_inserter(line), pivot);
  if (!witness.replaced.empty()) line.push_back(pivot);
  for (const auto& [from, to] : witness.replaced) {
    line.push_back(from.is_positive() ? from : ~from);
    line.push_back(from.is_positive() ? to : ~to);
  }
  state_->write_step(false, line);
}

WrittenProof ProofWriter::finish() {
  if (state_->streams()) state_->flush();
  if (!state_->trimmer) return {state_->lemmas};
  ProofCheck check = state_->trimmer->finish();
  if (!check.verified()) throw Error("the proof is no refutation: " + check.cause);
  return {state_->lemmas, std::move(check.core)};
}

}  // namespace satkit
