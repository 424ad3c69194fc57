#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "reason/explain/probing/probing.hpp"

namespace satkit {
namespace {

// Blocked clause elimination (BCE). A clause is blocked on a literal if all its resolvents on that
// are tautologies (Kullmann). If a model of the others makes it false, flipping the literal makes
// it true and breaks nothing.
class BlockedClauses {
 public:
  BlockedClauses(const ClauseSet& clauses, const Limits& limits)
      : clauses_(clauses),
        pacer_(limits),
        occurrences_(clauses, limits),
        is_gone_(clauses.size()),
        is_due_(2 * clauses.variable_count()),
        marks_(clauses.variable_count()) {}

  /// Takes them away one by one, which blocks others.
  std::vector<bool> eliminate() && {
    for (std::uint32_t code = 0; code < is_due_.size(); ++code) schedule(Literal::from_code(code));
    const std::uint64_t budget = least_work + work_per_literal * clauses_.literal_count();
    while (!due_.empty() && work_ < budget) {
      const Literal pivot = due_.back();
      due_.pop_back();
      is_due_[pivot] = 0;
      for (const std::uint32_t clause : occurrences_[pivot]) {
        if (work_ >= budget || is_gone_[clause] || !is_blocked(clauses_[clause], pivot)) continue;
        is_gone_[clause] = true;
        for (const Literal literal : clauses_[clause]) schedule(~literal);
      }
    }
    return std::move(is_gone_);
  }

 private:
  static constexpr std::uint64_t least_work = 1'000'000;
  static constexpr std::uint64_t work_per_literal = 200;

  void schedule(Literal pivot) {
    if (std::exchange(is_due_[pivot], 1) == 0) due_.push_back(pivot);
  }

  bool is_blocked(ClauseView clause, Literal pivot) {
    marks_.mark(clause);
    marks_.unmark(pivot);
    std::uint64_t work = clause.size();
    const bool blocked = std::ranges::all_of(occurrences_[~pivot], [&](std::uint32_t other) {
      ++work;
      return is_gone_[other] || std::ranges::any_of(clauses_[other], [&](Literal literal) {
               ++work;
               return marks_[~literal];
             });
    });
    marks_.unmark(clause);
    work_ += work;
    pacer_.throw_if_stopped(work);
    return blocked;
  }

  const ClauseSet& clauses_;
  Pacer pacer_;
  Occurrences occurrences_;
  std::vector<bool> is_gone_;
  std::vector<Literal> due_;
  PerLiteral<std::uint8_t> is_due_;
  cdcl::Marks marks_;
  std::uint64_t work_ = 0;
};

}  // namespace

void find_blocked_sentences(const KB& kb, std::span<Necessity> necessities, const Limits& limits) {
  const Candidates candidates(kb, necessities, limits);
  const std::vector<bool> is_gone = BlockedClauses(candidates.clauses, limits).eliminate();
  for (std::size_t sentence = 0; sentence < candidates.size(); ++sentence) {
    if (candidates.necessities[sentence] != Necessity::undecided) continue;
    const auto first = is_gone.begin() + candidates.first_clauses[sentence];
    const auto end = is_gone.begin() + candidates.first_clauses[sentence + 1];
    if (std::find(first, end, false) == end)
      necessities[candidates.sources[sentence]] = Necessity::blocked;
  }
}

}  // namespace satkit
