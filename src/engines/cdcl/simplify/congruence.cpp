#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <initializer_list>
#include <span>
#include <vector>

#include "engines/cdcl/simplify/gates.hpp"
#include "engines/cdcl/simplify/techniques.hpp"

namespace satkit::cdcl {

namespace {

constexpr std::array<std::uint16_t, 4> input_columns{0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};
static_assert(Gate::most_parity_inputs <= input_columns.size());

void sort_without_repeats(std::vector<Literal>& literals) {
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
}

// A gate's function in a normal form. With up to four inputs that matter, it is a truth table over
// sorted variables that is false where they all are. So gates of different kinds can match, such
// as a conjunction and an if-then-else with a false branch. A wider conjunction has its sorted
// literals.
class Signature {
 public:
  // `inputs` may be fixed, repeated or opposite.
  void assign(Gate::Kind kind, Literal output, std::span<const Literal> inputs,
              const Trail& trail) {
    output_ = output;
    table_ = 0;
    inputs_.clear();
    for (const Literal input : inputs) {
      if (!trail.is_assigned(input)) inputs_.push_back(input);
    }
    if (kind == Gate::Kind::conjunction) {
      sort_without_repeats(inputs_);
      const bool is_false =
          std::ranges::any_of(inputs, [&](Literal input) { return trail.is_false(input); }) ||
          std::ranges::adjacent_find(inputs_, {}, &Literal::variable) != inputs_.end();
      if (is_false) inputs_.clear();
      if (is_false || inputs_.size() > input_columns.size()) return;
    }
    for (Literal& input : inputs_) input = Literal(input.variable());
    sort_without_repeats(inputs_);
    do {
      table_ = tabulate(kind, inputs, trail);
    } while (drop_idle_input());
    if ((table_ & 1) != 0) {
      table_ = static_cast<Table>(~table_);
      output_ = ~output_;
    }
  }

  // The literal that equals the function: false without inputs, and equal to a single one.
  Literal output() const { return output_; }
  std::span<const Literal> inputs() const { return inputs_; }

  std::uint32_t hash() const {
    std::uint64_t hash = table_;
    for (const Literal input : inputs_)
      hash = ((hash >> 29 ^ hash) + input.code()) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>(hash >> 32);
  }

  bool has_function_of(const Signature& other) const {
    return table_ == other.table_ && inputs_ == other.inputs_;
  }

 private:
  using Table = std::uint16_t;

  // A variable that is not among `inputs_` counts as false.
  Table tabulate(Gate::Kind kind, std::span<const Literal> inputs, const Trail& trail) const {
    const auto column = [&](Literal input) -> unsigned {
      if (trail.is_assigned(input)) return trail.is_true(input) ? ~0U : 0U;
      const auto place = std::ranges::find(inputs_, Literal(input.variable()));
      const unsigned bits = place == inputs_.end() ? 0 : input_columns[place - inputs_.begin()];
      return input.is_positive() ? bits : ~bits;
    };
    unsigned table = 0;
    switch (kind) {
      case Gate::Kind::conjunction:
        table = ~0U;
        for (const Literal input : inputs) table &= column(input);
        break;
      case Gate::Kind::parity:
        for (const Literal input : inputs) table ^= column(input);
        break;
      case Gate::Kind::if_then_else:
        table = (column(inputs[0]) & column(inputs[1])) | (~column(inputs[0]) & column(inputs[2]));
        break;
    }
    return static_cast<Table>(table);
  }

  bool drop_idle_input() {
    for (std::size_t place = 0; place < inputs_.size(); ++place) {
      const Table column = input_columns[place];
      if ((table_ & column) >> (1 << place) != (table_ & ~column)) continue;
      inputs_.erase(inputs_.begin() + static_cast<std::ptrdiff_t>(place));
      return true;
    }
    return false;
  }

  Literal output_;
  std::vector<Literal> inputs_;
  Table table_ = 0;
};

// The gates' clauses stay as they are, and each equivalence is added beside them. So propagation
// can follow a gate's inputs to their representatives, and the proof needs no rewriting.
class CongruenceClosure {
 public:
  explicit CongruenceClosure(OccurrenceLists& occurrences)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        trail_(database_.trail),
        readers_(database_.variables.size()) {
    parents_.reserve(database_.variables.size());
    for (const Variable variable : database_.variables.all()) parents_.emplace_back(variable);
  }

  void run(const Budget& budget) {
    collect_gates(budget.part(0.7));
    buckets_.assign(std::bit_ceil(nodes_.size() + 1), no_node);
    while (!pending_.empty() && !database_.is_refuted() && !budget.is_spent()) {
      const NodeId id = pending_.front();
      pending_.pop_front();
      examine(id);
    }
    occurrences_.propagate();
  }

 private:
  using NodeId = std::uint32_t;
  static constexpr NodeId no_node = UINT32_MAX;

  struct Node {
    Literal output;
    std::uint32_t first_input;
    std::uint32_t input_count;
    Gate::Kind kind;
    bool is_listed = false;
    std::uint32_t hash = 0;
    NodeId next_in_bucket = no_node;
  };

  void collect_gates(const Budget& budget) {
    GateFinder finder(occurrences_);
    const GateFinder::Visitor add = [&](const Gate& gate) {
      const auto id = static_cast<NodeId>(nodes_.size());
      nodes_.push_back({gate.output, static_cast<std::uint32_t>(inputs_.size()),
                        static_cast<std::uint32_t>(gate.inputs.size()), gate.kind});
      inputs_.insert(inputs_.end(), gate.inputs.begin(), gate.inputs.end());
      for (const Literal input : gate.inputs) readers_.push(Literal(input.variable()), id);
      pending_.push_back(id);
      database_.statistics.ticks += gate.inputs.size();
      return false;
    };
    for (const Variable variable : database_.variables.all()) {
      if (budget.is_spent()) return;
      if (database_.is_free(variable)) finder.find(variable, add);
    }
  }

  Literal representative(Literal literal) const {
    while (parents_[literal.variable()].variable() != literal.variable()) {
      const Literal parent = parents_[literal.variable()];
      literal = literal.is_positive() ? parent : ~parent;
    }
    return literal;
  }

  std::span<Literal> inputs_of(const Node& node) {
    return std::span(inputs_).subspan(node.first_input, node.input_count);
  }

  void sign(const Node& node, Signature& signature) {
    for (Literal& input : inputs_of(node)) input = representative(input);
    signature.assign(node.kind, representative(node.output), inputs_of(node), trail_);
    database_.statistics.ticks += 2 + node.input_count;
  }

  NodeId& bucket_of(const Node& node) { return buckets_[node.hash & (buckets_.size() - 1)]; }

  void examine(NodeId id) {
    Node& node = nodes_[id];
    sign(node, signature_);
    const Literal output = signature_.output();
    if (signature_.inputs().size() <= 1) {
      choose_cases({&node});
      if (signature_.inputs().empty()) {
        conclude_unit(~output);
      } else {
        equate(output, signature_.inputs()[0]);
      }
      return;
    }
    node.hash = signature_.hash();
    for (NodeId other = bucket_of(node); other != no_node; other = nodes_[other].next_in_bucket) {
      if (nodes_[other].hash != node.hash) continue;
      sign(nodes_[other], other_signature_);
      if (!signature_.has_function_of(other_signature_)) continue;
      choose_cases({&node, &nodes_[other]});
      equate(output, other_signature_.output());
      return;
    }
    node.is_listed = true;
    node.next_in_bucket = std::exchange(bucket_of(node), id);
  }

  // A node that is not listed has a twin that is, or has become a constant or a mere copy.
  void revisit_readers(Variable variable) {
    for (const NodeId id : readers_[Literal(variable)]) {
      Node& node = nodes_[id];
      if (!std::exchange(node.is_listed, false)) continue;
      NodeId* link = &bucket_of(node);
      while (*link != id) link = &nodes_[*link].next_in_bucket;
      *link = node.next_in_bucket;
      pending_.push_back(id);
    }
    database_.statistics.ticks += readers_[Literal(variable)].size();
  }

  void equate(Literal left, Literal right) {
    if (left == right) return;
    if (trail_.is_assigned(right)) std::swap(left, right);
    if (trail_.is_assigned(left)) {
      conclude_unit(trail_.is_true(left) ? right : ~right);
    } else if (left == ~right) {
      conclude_unit(left);
      conclude_unit(right);
    } else {
      conclude({~left, right});
      conclude({left, ~right});
      merge(left, right);
    }
  }

  void merge(Literal from, Literal into) {
    const auto readers = [&](Literal literal) -> auto& {
      return readers_[Literal(literal.variable())];
    };
    if (readers(from).size() > readers(into).size()) std::swap(from, into);
    parents_[from.variable()] = from.is_positive() ? into : ~into;
    revisit_readers(from.variable());
    for (const NodeId id : readers(from)) readers_.push(Literal(into.variable()), id);
    ++database_.statistics.congruent;
  }

  void conclude_unit(Literal literal) {
    if (trail_.is_true(literal)) return;
    conclude({literal});
    revisit_readers(literal.variable());
  }

  // Conjunctions alone propagate to a conflict. Other gates do once their inputs have values.
  void choose_cases(std::initializer_list<const Node*> nodes) {
    cases_.clear();
    const auto is_conjunction = [](const Node* node) {
      return node->kind == Gate::Kind::conjunction;
    };
    if (!database_.proof.is_on() || std::ranges::all_of(nodes, is_conjunction)) return;
    for (const Node* node : nodes) {
      for (const Literal input : inputs_of(*node)) {
        if (!trail_.is_assigned(input)) cases_.push_back(input.variable());
      }
    }
  }

  void conclude(std::initializer_list<Literal> clause) {
    lemma_ = clause;
    prove_cases(cases_, [&] { occurrences_.add(lemma_); });
  }

  // Calls `derive` while the proof has `lemma_` under both values of the first case that is open.
  void prove_cases(std::span<const Variable> cases, const std::function<void()>& derive) {
    const auto is_open = [&](Variable variable) {
      return std::ranges::find(lemma_, variable, &Literal::variable) == lemma_.end();
    };
    const auto split = std::ranges::find_if(cases, is_open);
    if (split == cases.end()) {
      derive();
      return;
    }
    const auto under_both_values = [&](auto step) {
      for (const bool value : {true, false}) {
        lemma_.emplace_back(*split, value);
        step();
        lemma_.pop_back();
      }
    };
    under_both_values(
        [&] { prove_cases({split + 1, cases.end()}, [&] { database_.proof.add(lemma_); }); });
    derive();
    under_both_values([&] { database_.proof.remove(lemma_); });
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  const Trail& trail_;
  std::vector<Node> nodes_;
  std::vector<Literal> inputs_;
  Lists<NodeId> readers_;         // Under the positive literal of each input's representative.
  PerVariable<Literal> parents_;  // Equivalent to the variable, and nearer its representative.
  std::vector<NodeId> buckets_;
  std::deque<NodeId> pending_;
  Signature signature_;
  Signature other_signature_;
  std::vector<Variable> cases_;
  std::vector<Literal> lemma_;
};

}  // namespace

void close_under_congruence(OccurrenceLists& occurrences, const Budget& budget) {
  CongruenceClosure(occurrences).run(budget);
}

}  // namespace satkit::cdcl
