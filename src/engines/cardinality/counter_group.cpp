#include <algorithm>
#include <iterator>
#include <vector>

#include "engines/cardinality/groups.hpp"

namespace satkit::cardinality {
namespace {

struct CounterInput {
  Literal literal;
  std::vector<Literal> signature;  // What it implies, sorted.
  std::size_t distance = 0;
};

// Keeps of each signature what another input implies too, and drops inputs that share nothing.
void keep_shared(std::vector<CounterInput>& inputs) {
  std::vector<Literal> all;
  for (const CounterInput& input : inputs) {
    all.insert(all.end(), input.signature.begin(), input.signature.end());
  }
  std::ranges::sort(all);
  for (CounterInput& input : inputs) {
    std::erase_if(input.signature, [&](Literal implied) {
      return std::ranges::equal_range(all, implied).size() < 2;
    });
  }
  std::erase_if(inputs, [](const CounterInput& input) { return input.signature.empty(); });
}

void sort_by_distance_from(const std::vector<Literal>& origin, std::vector<CounterInput>& inputs) {
  std::vector<Literal> difference;
  for (CounterInput& input : inputs) {
    difference.clear();
    std::ranges::set_symmetric_difference(origin, input.signature, std::back_inserter(difference));
    input.distance = difference.size();
  }
  std::ranges::stable_sort(inputs, {}, &CounterInput::distance);
}

class CounterSearch {
 public:
  CounterSearch(const GroupRequest& request, GroupProber& prober)
      : request_(&request), literal_(request.literal), prober_(&prober) {}

  Group run() {
    Group guess = guess_group();
    prober_->retract();
    if (guess.capacity < 2 || guess.literals.size() <= guess.capacity) return {{literal_}};
    // So many likely inputs are seldom chance, and putting them in order takes quadratic work.
    const std::size_t count = guess.literals.size();
    if (count > 3 * guess.capacity + 4) prober_->budget().earn(8 * count * count);
    Group group = confirm(in_order(guess.literals), guess.capacity);
    const bool has_literal = std::ranges::count(group.literals, literal_) != 0;
    return has_literal && group.literals.size() > group.capacity ? group : Group{{literal_}};
  }

 private:
  // Tells the counter's inputs from its registers.
  bool looks_like_input(Literal other) {
    if (!request_->may_join(other) || !request_->is_alike(other, *prober_)) return false;
    const std::size_t longest = prober_->longest_clause(literal_);
    if (longest > 3) return prober_->longest_clause(other) > 3;
    return prober_->longest_clause(other) == longest &&
           prober_->clauses_with(other).size() == prober_->clauses_with(literal_).size();
  }

  // The inputs that could raise the count: they are in the clauses that the assumptions shorten.
  std::vector<Literal> likely_inputs() {
    std::vector<Literal> inputs;
    std::vector<Literal> open;
    for (const Literal implied : prober_->implied()) {
      for (const ClauseIndex clause : prober_->clauses_with(~implied)) {
        if (!prober_->open_literals(clause, open) || open.size() != 2) continue;
        for (const Literal other : open) {
          if (looks_like_input(~other)) inputs.push_back(~other);
        }
      }
    }
    // Stray clauses of the rest of the KB are met first, and their literals set no register.
    std::ranges::reverse(inputs);
    std::ranges::stable_partition(inputs, [this](Literal input) { return shares_register(input); });
    return inputs;
  }

  // Whether a binary clause makes `input` imply something that the assumptions do.
  bool shares_register(Literal input) {
    prober_->budget().spend(prober_->clauses_with(~input).size());
    return std::ranges::any_of(prober_->clauses_with(~input), [this](ClauseIndex index) {
      const ClauseView clause = prober_->kb()[index];
      return clause.size() == 2 && (prober_->value(clause[0]) == Truth::is_true ||
                                    prober_->value(clause[1]) == Truth::is_true);
    });
  }

  // Makes inputs true until the counter is full, and then sees which have become false.
  Group guess_group() {
    Group guess{{literal_}};
    if (!prober_->assume(literal_)) return guess;
    std::size_t before_last = 0;
    for (const Literal input : likely_inputs()) {
      if (prober_->value(input) == Truth::is_true) continue;
      if (prober_->value(input) == Truth::is_false) break;
      before_last = prober_->implied().size();
      if (!prober_->assume(input)) return {{literal_}};
      guess.literals.push_back(input);
    }
    guess.capacity = guess.literals.size();
    std::vector<Literal> excluded;
    for (const Literal implied : prober_->implied().subspan(before_last)) {
      if (looks_like_input(~implied)) excluded.push_back(~implied);
    }
    // What the last input excludes on its own is none of the counter's doing.
    prober_->retract();
    prober_->assume(guess.literals.back());
    std::ranges::copy_if(excluded, std::back_inserter(guess.literals), [this](Literal other) {
      return prober_->value(other) != Truth::is_false;
    });
    return guess;
  }

  // An input sets the first bit of all later registers and clears the last bit of all earlier
  // ones. So the further apart two inputs are, the more their consequences differ.
  std::vector<CounterInput> in_order(const std::vector<Literal>& literals) {
    std::vector<CounterInput> inputs;
    for (const Literal literal : literals) {
      prober_->assume(literal);
      inputs.push_back({literal, {prober_->implied().begin(), prober_->implied().end()}});
      std::ranges::sort(inputs.back().signature);
      prober_->retract();
    }
    keep_shared(inputs);
    if (inputs.empty()) return inputs;
    sort_by_distance_from(inputs.front().signature, inputs);
    sort_by_distance_from(inputs.back().signature, inputs);
    return inputs;
  }

  Group confirm(const std::vector<CounterInput>& inputs, std::size_t capacity) {
    Group group{{}, capacity, Encoding::counter};
    EarnedBudget& budget = prober_->budget();
    CounterCheck check(capacity, *prober_);
    for (const CounterInput& input : inputs) {
      const std::uint64_t start = budget.spent();
      if (!check.bounds(input.literal)) continue;
      check.add(input.literal);
      group.literals.push_back(input.literal);
      if (group.literals.size() > capacity) budget.earn(2 * (budget.spent() - start));
    }
    return group;
  }

  const GroupRequest* request_;
  Literal literal_;
  GroupProber* prober_;
};

}  // namespace

Group find_counter_group(const GroupRequest& request, GroupProber& prober) {
  return CounterSearch(request, prober).run();
}

}  // namespace satkit::cardinality
