#include <algorithm>
#include <vector>

#include "engines/cardinality/groups.hpp"

namespace satkit::cardinality {
namespace {

// Which candidates a clique takes first.
enum class Preference { sibling, helper, unlike, alike, chosen };

// A clique of more literals than this is seldom chance.
constexpr std::size_t largest_chance_clique = 16;

struct Neighbour {
  Literal literal;
  Preference preference;
  std::size_t degree = 0;
};

class CliqueSearch {
 public:
  CliqueSearch(const GroupRequest& request, Reach reach, GroupProber& prober)
      : request_(&request), literal_(request.literal), reach_(reach), prober_(&prober) {}

  Group run() {
    list_neighbours();
    if (neighbours_.empty() || neighbours_.front().preference == Preference::sibling)
      return {{literal_}};
    if (request_->is_first() && alike_count() + 1 < request_->least_size) return {{literal_}};
    Group clique = grow();
    if (!looks_small(clique)) return clique;
    sort_by_degree();
    Group second = grow();
    // Propagation also meets neighbouring groups, which may be a little larger than the right one.
    const std::size_t margin = reach_ == Reach::propagated ? 1 : 0;
    return second.literals.size() > clique.literals.size() + margin ? second : clique;
  }

 private:
  Preference preference_of(Literal neighbour, Membership membership) {
    if (membership == Membership::sibling) return Preference::sibling;
    // In a graph colouring, every colour must take the same clique of vertices.
    if (membership == Membership::chosen && reach_ == Reach::direct) return Preference::chosen;
    if (prober_->longest_clause(neighbour) <= 2) return Preference::helper;
    return request_->is_alike(neighbour, *prober_) ? Preference::alike : Preference::unlike;
  }

  void list_neighbours() {
    prober_->assume(literal_, reach_);
    for (const Literal implied : prober_->implied().subspan(1)) {
      const Membership place = request_->membership(~implied);
      if (place == Membership::grouped || prober_->clauses_with(~implied).empty()) continue;
      neighbours_.push_back({~implied, preference_of(~implied, place)});
    }
    prober_->retract();
    std::ranges::stable_sort(neighbours_, std::greater(), &Neighbour::preference);
  }

  Group grow() {
    Group clique{{literal_}};
    std::vector<Neighbour> left = neighbours_;
    // Siblings alone would make a group of the clause itself, which shows nothing.
    const bool takes_siblings = left.front().preference >= Preference::unlike;
    while (!left.empty() && (takes_siblings || left.front().preference != Preference::sibling)) {
      const std::uint64_t start = prober_->budget().spent();
      clique.literals.push_back(left.front().literal);
      prober_->budget().spend(left.size() / 4);
      prober_->assume(left.front().literal, reach_);
      std::erase_if(left, [this](const Neighbour& neighbour) { return !is_excluded(neighbour); });
      prober_->retract();
      // A first group has no earnings to draw on.
      if (request_->is_first() && clique.literals.size() > largest_chance_clique) {
        prober_->budget().earn_back(start);
      }
    }
    return clique;
  }

  bool looks_small(const Group& clique) const {
    const auto best =
        std::ranges::count(neighbours_, neighbours_.front().preference, &Neighbour::preference);
    const auto taken = std::ssize(clique.literals) - 1;
    return 2 * taken <= best || (taken == 1 && neighbours_.size() > 2);
  }

  std::size_t alike_count() const {
    return static_cast<std::size_t>(std::ranges::count_if(
        neighbours_,
        [](const Neighbour& neighbour) { return neighbour.preference >= Preference::alike; }));
  }

  void sort_by_degree() {
    const std::span<Neighbour> alike(neighbours_.data(), alike_count());
    for (Neighbour& neighbour : alike) {
      prober_->budget().spend(alike.size() / 4);
      prober_->assume(neighbour.literal, reach_);
      for (const Neighbour& other : alike) neighbour.degree += is_excluded(other) ? 1 : 0;
      prober_->retract();
    }
    std::ranges::stable_sort(alike, std::greater(), &Neighbour::degree);
  }

  bool is_excluded(const Neighbour& neighbour) const {
    return prober_->value(neighbour.literal) == Truth::is_false;
  }

  const GroupRequest* request_;
  Literal literal_;
  Reach reach_;
  GroupProber* prober_;
  std::vector<Neighbour> neighbours_;  // In the conflict graph: `literal_` makes them false.
};

}  // namespace

Group find_clique(const GroupRequest& request, Reach reach, GroupProber& prober) {
  return CliqueSearch(request, reach, prober).run();
}

}  // namespace satkit::cardinality
