#include <algorithm>
#include <charconv>
#include <climits>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "proof/check/hint_log.hpp"
#include "satkit/error.hpp"

namespace satkit::drat {
namespace {

// A clause's label is its number in the file.
class LratWriter {
 public:
  using Derivation = HintLog::Derivation;
  using HintPlace = std::deque<ClauseId>::const_iterator;

  LratWriter(ClauseStore& clauses, const DenseNumbers& numbering, const HintLog& log,
             const TextSink& sink, const Limits& limits)
      : clauses_(clauses),
        numbering_(numbering),
        log_(log),
        sink_(sink),
        pacer_(limits),
        has_occurred_(2 * numbering.size()) {}

  void write_inputs(const KB& kb, ClauseId first_lemma) {
    last_number_ = static_cast<std::uint32_t>(kb.clause_count());
    std::vector<ClauseId> with_repeats;
    ClauseId id{};
    for (std::uint32_t index = 0; index < kb.clause_count(); ++index) {
      if (id == first_lemma || !log_.is_used(id)) {
        unneeded_.push_back(index + 1);
      } else {
        clauses_.set_label(id, index + 1);
        if (clauses_.size(id) < kb[index].size()) with_repeats.push_back(id);
      }
      if (id == first_lemma) continue;
      for (const Literal literal : clauses_[id]) has_occurred_[literal] = 1;
      id = clauses_.after(id);
    }
    largest_variable_ = static_cast<int>(kb.variable_count());
    for (std::uint32_t index = 0; index < numbering_.size(); ++index) {
      largest_variable_ =
          std::max(largest_variable_, numbering_.number_of(Literal(Variable(index))));
    }
    // Not every checker sees that a clause with a repeated literal can be a unit.
    for (const ClauseId repeating : with_repeats) {
      put(++last_number_);
      put_clause(clauses_[repeating], clauses_[repeating][0]);
      put(clauses_.label(repeating));
      end_line();
      unneeded_.push_back(clauses_.label(repeating));
      clauses_.set_label(repeating, last_number_);
    }
  }

  void write_derivations() {
    HintPlace hints_end = log_.hints().end();
    std::span<const ClauseId> last_uses = log_.last_uses();
    for (std::size_t left = log_.derivations().size(); left > 0; --left) {
      const Derivation& derivation = log_.derivations()[left - 1];
      const HintPlace hints =
          log_.hints().begin() + static_cast<std::ptrdiff_t>(derivation.first_hint);
      write_deletions();
      write_addition(derivation, hints, hints_end);
      for (const ClauseId id : last_uses.subspan(derivation.first_last_use)) {
        unneeded_.push_back(clauses_.label(id));
      }
      hints_end = hints;
      last_uses = last_uses.first(derivation.first_last_use);
    }
    flush();
  }

 private:
  static constexpr std::size_t buffer_size = 1 << 18;
  static constexpr std::size_t longest_word = 16;

  void write_deletions() {
    if (unneeded_.empty()) return;
    put(last_number_);
    buffer_[used_++] = 'd';
    buffer_[used_++] = ' ';
    for (const std::uint32_t number : unneeded_) put(number);
    end_line();
    unneeded_.clear();
  }

  void write_addition(const Derivation& derivation, const HintPlace& hints, const HintPlace& end) {
    const bool needs_partner =
        hints == end && has_occurred_[~derivation.first] != 0 && largest_variable_ < INT_MAX;
    if (needs_partner) write_token_partner(derivation.first);
    put(++last_number_);
    const bool is_unit = derivation.kind == Derivation::Kind::unit;
    const bool is_lemma = derivation.kind == Derivation::Kind::lemma;
    put_clause(is_lemma ? ClauseView(clauses_[derivation.id])
                        : ClauseView(&derivation.first, is_unit ? 1 : 0),
               derivation.first);
    put_hints(hints, end);
    if (needs_partner) {
      put(1 - std::int64_t{last_number_});
      put(token_unit_);
    }
    end_line();
    if (is_unit) unneeded_.push_back(clauses_.label(derivation.id));
    if (is_unit || is_lemma) clauses_.set_label(derivation.id, last_number_);
  }

  // lrat-check refuses a RAT whose partners have all been deleted. So it gets one, which a unit
  // clause of a new variable makes true.
  void write_token_partner(Literal pivot) {
    const int token = largest_variable_ + 1;
    if (token_unit_ == 0) {
      token_unit_ = ++last_number_;
      write_line({token_unit_, token, 0});
    }
    write_line({++last_number_, token, numbering_.number_of(~pivot), 0, token_unit_});
    unneeded_.push_back(last_number_);
  }

  void write_line(std::initializer_list<std::int64_t> numbers) {
    for (const std::int64_t number : numbers) put(number);
    end_line();
  }

  void put_clause(ClauseView clause, Literal first) {
    if (!clause.empty()) put(numbering_.number_of(first));
    for (const Literal literal : clause) {
      has_occurred_[literal] = 1;
      if (literal != first) put(numbering_.number_of(literal));
    }
    put(0);
  }

  // The partners of a RAT must come in the order of their numbers.
  void put_hints(HintPlace next, const HintPlace& end) {
    const auto put_chain = [&](HintPlace place) {
      for (; place != end && *place != ClauseId::none; ++place) put(clauses_.label(*place));
      return place;
    };
    partners_.clear();
    for (next = put_chain(next); next != end; ++next) {
      if (*next == ClauseId::none) partners_.push_back(next + 1);
    }
    std::ranges::sort(partners_, {},
                      [this](const HintPlace& place) { return clauses_.label(*place); });
    for (const HintPlace& partner : partners_) {
      put(-std::int64_t{clauses_.label(*partner)});
      put_chain(partner + 1);
    }
  }

  void put(std::int64_t number) {
    if (used_ >= buffer_size) flush();
    char* const start = buffer_.data() + used_;
    char* const end = std::to_chars(start, start + longest_word, number).ptr;
    *end = ' ';
    used_ += static_cast<std::size_t>(end - start) + 1;
  }

  void end_line() {
    put(0);
    buffer_[used_ - 1] = '\n';
  }

  void flush() {
    if (pacer_.should_stop(used_, {last_number_, "clauses written"})) throw Interrupted();
    sink_({buffer_.data(), used_});
    used_ = 0;
  }

  ClauseStore& clauses_;
  const DenseNumbers& numbering_;
  const HintLog& log_;
  const TextSink& sink_;
  Pacer pacer_;
  PerLiteral<std::uint8_t> has_occurred_;
  int largest_variable_ = 0;
  std::uint32_t token_unit_ = 0;
  std::uint32_t last_number_ = 0;
  std::vector<std::uint32_t> unneeded_;
  std::vector<HintPlace> partners_;
  std::vector<char> buffer_ = std::vector<char>(buffer_size + 2 * longest_word);
  std::size_t used_ = 0;
};

}  // namespace

void write_lrat(const KB& kb, ClauseStore& clauses, ClauseId first_lemma,
                const DenseNumbers& numbering, const HintLog& log, const TextSink& sink,
                const Limits& limits) {
  LratWriter writer(clauses, numbering, log, sink, limits);
  writer.write_inputs(kb, first_lemma);
  writer.write_derivations();
}

}  // namespace satkit::drat
