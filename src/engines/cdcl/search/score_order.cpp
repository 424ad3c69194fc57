#include "engines/cdcl/search/score_order.hpp"

#include <bit>
#include <utility>

namespace satkit::cdcl {

void ScoreOrder::move_to_heap(Variable variable) {
  const std::uint32_t rank = std::exchange(ranks_[variable], in_heap);
  if (rank != absent) waiting_[rank / 64] &= ~(std::uint64_t{1} << rank % 64);
  moved_.push_back(variable);
}

void ScoreOrder::assign(std::span<const Variable> variables) {
  std::ranges::fill(ranks_, absent);
  ranked_.clear();
  moved_.assign(variables.begin(), variables.end());
  rank_all();
}

void ScoreOrder::rank_all() {
  const auto is_better = [&](Variable left, Variable right) {
    return std::pair(score(left), left) > std::pair(score(right), right);
  };
  std::erase_if(ranked_, [&](Variable variable) { return ranks_[variable] == in_heap; });
  std::ranges::sort(moved_, is_better);
  // Merged from the back, in place.
  std::size_t old = ranked_.size();
  ranked_.resize(old + moved_.size());
  for (std::size_t place = ranked_.size(); !moved_.empty();) {
    const bool takes_old = old > 0 && is_better(moved_.back(), ranked_[old - 1]);
    ranked_[--place] = takes_old ? ranked_[--old] : moved_.back();
    if (!takes_old) moved_.pop_back();
  }
  for (std::uint32_t rank = 0; rank < ranked_.size(); ++rank) ranks_[ranked_[rank]] = rank;
  waiting_.assign(ranked_.size() / 64, UINT64_MAX);
  waiting_.push_back((std::uint64_t{1} << ranked_.size() % 64) - 1);
  first_word_ = 0;
  heap_.clear();
  pops_ = 0;
}

const Variable* ScoreOrder::best_ranked(const Trail& trail) {
  for (; first_word_ < waiting_.size(); ++first_word_) {
    for (std::uint64_t& word = waiting_[first_word_]; word != 0; word &= word - 1) {
      const Variable& variable = ranked_[std::size_t{first_word_} * 64 + std::countr_zero(word)];
      if (!trail.is_assigned(variable)) return &variable;
    }
  }
  return nullptr;
}

Variable ScoreOrder::best_unassigned(const Trail& trail) {
  // By then the heap has cost several times what ranking does.
  if (pops_ > ranked_.size() / 2 + 4 * moved_.size()) rank_all();
  const Variable* const ranked = best_ranked(trail);
  for (; !heap_.empty() && (ranked == nullptr || score(heap_.top()) > score(*ranked)); ++pops_) {
    if (!trail.is_assigned(heap_.top())) return heap_.top();
    heap_.pop();
  }
  return *ranked;
}

}  // namespace satkit::cdcl
