#include <algorithm>
#include <map>
#include <unordered_map>
#include <vector>

#include "core/numbers/subsets.hpp"
#include "engines/cardinality/groups.hpp"

namespace satkit::cardinality {
namespace {

// The size that is commonest among the clauses of over two literals that forbid `literal`, or 0.
std::size_t commonest_size(Literal literal, GroupProber& prober) {
  std::map<std::size_t, std::size_t> counts{{0, 0}};
  std::vector<Literal> open;
  for (const ClauseIndex clause : prober.clauses_with(~literal)) {
    if (prober.open_literals(clause, open) && open.size() > 2) ++counts[open.size()];
  }
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
      ->first;
}

// The literal, and those that are often forbidden together with it in clauses of this size. Sorted.
std::vector<Literal> guess_members(const GroupRequest& request, std::size_t size,
                                   GroupProber& prober) {
  const Literal literal = request.literal;
  std::unordered_map<std::uint32_t, std::size_t> counts;
  std::vector<Literal> open;
  std::size_t most = 0;
  for (const ClauseIndex clause : prober.clauses_with(~literal)) {
    if (!prober.open_literals(clause, open) || open.size() != size) continue;
    prober.budget().spend(size);
    for (const Literal other : open) {
      if (request.may_join(~other)) most = std::max(most, ++counts[(~other).code()]);
    }
  }
  std::vector<Literal> members{literal};
  for (const auto& [code, count] : counts) {
    if (2 * count > most) members.push_back(Literal::from_code(code));
  }
  std::ranges::sort(members);
  return members;
}

// Which subsets of the members have a clause that forbids them.
class ForbiddenSubsets {
 public:
  ForbiddenSubsets(const std::vector<Literal>& members, std::size_t size)
      : members_(&members), size_(size), clause_counts_(members.size()) {}

  // False if there are too few clauses for most of the subsets.
  bool read_clauses(GroupProber& prober) {
    std::size_t occurrences = 0;
    for (const Literal member : *members_) occurrences += prober.clauses_with(~member).size();
    prober.budget().spend(members_->size() * size_);
    const std::size_t most_subsets = 4 * occurrences / size_;
    fill_binomials(most_subsets + 1);
    if (binomial(members_->size(), size_) > most_subsets) return false;
    is_forbidden_.resize(binomial(members_->size(), size_));
    // So many clauses over a few literals are seldom chance. Only those that are found pay, or a
    // wrong guess would earn more than it costs.
    const std::size_t reward = members_->size() > 16 ? 2 * size_ : 0;
    std::vector<Literal> open;
    for (const Literal member : *members_) {
      for (const ClauseIndex clause : prober.clauses_with(~member)) {
        if (!prober.open_literals(clause, open) || open.size() != size_) continue;
        if (open.front() == ~member && record(open)) prober.budget().earn(reward);
      }
    }
    return true;
  }

  // Drops a member of each subset that no clause forbids.
  std::vector<Literal> sound_members() const {
    std::vector<bool> is_dropped(members_->size());
    std::size_t rank = 0;
    for_each_subset(members_->size(), size_, [&](std::span<const std::size_t> subset) {
      if (is_forbidden_[rank++]) return;
      if (std::ranges::any_of(subset, [&](std::size_t place) { return is_dropped[place]; })) return;
      const auto clause_count = [this](std::size_t place) { return clause_counts_[place]; };
      is_dropped[std::ranges::min(subset, {}, clause_count)] = true;
    });
    std::vector<Literal> kept;
    for (std::size_t place = 0; place < members_->size(); ++place) {
      if (!is_dropped[place]) kept.push_back((*members_)[place]);
    }
    return kept;
  }

 private:
  std::size_t& binomial(std::size_t count, std::size_t chosen) {
    return binomials_[count * (size_ + 1) + chosen];
  }

  void fill_binomials(std::size_t cap) {
    binomials_.resize((members_->size() + 1) * (size_ + 1));
    for (std::size_t count = 0; count <= members_->size(); ++count) {
      binomial(count, 0) = 1;
      for (std::size_t chosen = 1; chosen <= std::min(count, size_); ++chosen) {
        binomial(count, chosen) =
            std::min(cap, binomial(count - 1, chosen - 1) + binomial(count - 1, chosen));
      }
    }
  }

  // False if the clause has other literals, or is known.
  bool record(ClauseView clause) {
    places_.clear();
    for (const Literal literal : clause) {
      const auto found = std::ranges::lower_bound(*members_, ~literal);
      if (found == members_->end() || *found != ~literal) return false;
      places_.push_back(static_cast<std::size_t>(found - members_->begin()));
    }
    std::ranges::sort(places_);
    std::size_t rank = 0;  // In colexicographic order.
    for (std::size_t index = 0; index < size_; ++index) {
      rank += binomial(places_[index], index + 1);
      ++clause_counts_[places_[index]];
    }
    const bool is_new = !is_forbidden_[rank];
    is_forbidden_[rank] = true;
    return is_new;
  }

  const std::vector<Literal>* members_;
  std::size_t size_;
  std::vector<std::size_t> clause_counts_;
  std::vector<std::size_t> binomials_;
  std::vector<bool> is_forbidden_;
  std::vector<std::size_t> places_;
};

}  // namespace

Group find_subset_group(const GroupRequest& request, GroupProber& prober) {
  const Literal literal = request.literal;
  const std::size_t size = commonest_size(literal, prober);
  if (size == 0) return {{literal}};
  const std::vector<Literal> guessed = guess_members(request, size, prober);
  ForbiddenSubsets subsets(guessed, size);
  if (guessed.size() < size || !subsets.read_clauses(prober)) return {{literal}};
  const std::vector<Literal> members = subsets.sound_members();
  if (members.size() < size || !std::ranges::binary_search(members, literal)) return {{literal}};
  return {members, size - 1};
}

}  // namespace satkit::cardinality
