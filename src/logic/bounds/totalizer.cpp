#include "logic/bounds/totalizer.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace satkit {
namespace {

// `at_least` has a literal for each total, and then false.
struct Subtotal {
  std::span<const std::uint64_t> totals;
  std::vector<Literal> at_least;
};

void write_parent(const Subtotal& left, const Subtotal& right, const Subtotal& parent,
                  ClauseWriter& writer) {
  for (std::size_t one = 0; one < left.totals.size(); ++one) {
    std::size_t above = 0;
    for (std::size_t other = 0; other < right.totals.size(); ++other) {
      const std::uint64_t total = left.totals[one] + right.totals[other];
      const std::size_t before = above;
      while (above < parent.totals.size() && parent.totals[above] <= total) ++above;
      if (above != before)
        writer.add(~left.at_least[one], ~right.at_least[other], parent.at_least[above - 1]);
      if (above == parent.totals.size()) break;
      writer.add(left.at_least[one + 1], right.at_least[other + 1], ~parent.at_least[above]);
    }
  }
  for (std::size_t place = 2; place < parent.totals.size(); ++place) {
    writer.add(~parent.at_least[place], parent.at_least[place - 1]);
  }
}

}  // namespace

std::optional<Totalizer> Totalizer::plan(const LinearBound& bound, std::size_t most_clauses) {
  const std::uint64_t highest = bound.highest_demand();
  Totalizer tree;
  for (const LinearTerm term : bound.terms) tree.nodes_.push_back({0, term.weight});
  std::size_t clause_count = 0;
  for (std::size_t next = 0; next + 1 < tree.nodes_.size(); next += 2) {
    const Totals& left = tree.nodes_[next];
    const Totals& right = tree.nodes_[next + 1];
    clause_count += 2 * left.size() * right.size();
    if (clause_count > most_clauses) return std::nullopt;
    Totals totals;
    if (next + 2 == tree.nodes_.size()) {
      totals = {0, bound.least, highest};  // Nothing else is asked of the root.
    } else {
      for (const std::uint64_t one : left) {
        for (const std::uint64_t other : right) totals.push_back(std::min(one + other, highest));
      }
      std::ranges::sort(totals);
    }
    totals.erase(std::unique(totals.begin(), totals.end()), totals.end());
    tree.nodes_.push_back(std::move(totals));
  }
  return tree;
}

SumOutputs Totalizer::write(const LinearBound& bound, ClauseWriter& writer) const {
  std::vector<Subtotal> done;
  for (const Totals& totals : nodes_) {
    const bool is_leaf = done.size() < bound.terms.size();
    Subtotal node{totals, {ClauseWriter::truth}};
    while (node.at_least.size() < totals.size()) {
      node.at_least.push_back(is_leaf ? bound.terms[done.size()].literal : writer.add_helper());
    }
    node.at_least.push_back(~ClauseWriter::truth);
    if (!is_leaf) {
      const std::size_t left = 2 * (done.size() - bound.terms.size());
      write_parent(done[left], done[left + 1], node, writer);
    }
    done.push_back(std::move(node));
  }
  const std::size_t enough = bound.least > 0 ? 1 : 0;
  return {done.back().at_least[enough], done.back().at_least[enough + 1]};
}

}  // namespace satkit
