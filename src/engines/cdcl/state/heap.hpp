#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/memory/indexed.hpp"

namespace satkit::cdcl {

/// Variables by score, the highest first. One that is not in the heap keeps its score.
class VariableHeap {
 public:
  void grow(std::size_t variable_count) {
    scores_.resize(variable_count);
    places_.resize(variable_count, absent);
  }

  bool empty() const { return heap_.empty(); }
  bool contains(Variable variable) const { return places_[variable] != absent; }
  Variable top() const { return heap_.front(); }
  double score(Variable variable) const { return scores_[variable]; }

  void push(Variable variable) {
    if (contains(variable)) return;
    heap_.push_back(variable);
    rise(variable, static_cast<std::uint32_t>(heap_.size() - 1));
  }

  void pop() {
    places_[top()] = absent;
    const Variable last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sink(last, 0);
  }

  void clear() {
    for (const Variable variable : heap_) places_[variable] = absent;
    heap_.clear();
  }

  void set_score(Variable variable, double score) {
    const bool is_higher = score > scores_[variable];
    scores_[variable] = score;
    if (!contains(variable)) return;
    if (is_higher) {
      rise(variable, places_[variable]);
    } else {
      sink(variable, places_[variable]);
    }
  }

  void scale_scores(double factor) {
    for (double& score : scores_) score *= factor;
  }

 private:
  static constexpr std::uint32_t absent = UINT32_MAX;

  void put(Variable variable, std::uint32_t place) {
    heap_[place] = variable;
    places_[variable] = place;
  }

  void rise(Variable variable, std::uint32_t place) {
    const double score = scores_[variable];
    while (place > 0) {
      const std::uint32_t parent = (place - 1) / 2;
      if (scores_[heap_[parent]] >= score) break;
      put(heap_[parent], place);
      place = parent;
    }
    put(variable, place);
  }

  void sink(Variable variable, std::uint32_t place) {
    const double score = scores_[variable];
    const std::size_t size = heap_.size();
    for (std::uint32_t child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size) child += scores_[heap_[child + 1]] > scores_[heap_[child]] ? 1 : 0;
      if (scores_[heap_[child]] <= score) break;
      put(heap_[child], place);
      place = child;
    }
    put(variable, place);
  }

  std::vector<Variable> heap_;
  PerVariable<double> scores_;
  PerVariable<std::uint32_t> places_;
};

}  // namespace satkit::cdcl
