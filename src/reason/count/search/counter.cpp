// Model counting by components, after Bayardo and Pehoushek, with the component caching and clause
// learning of Sang, Bacchus, Beame, Kautz and Pitassi.

#include "reason/count/search/counter.hpp"

#include <utility>

namespace satkit::counting {

Counter::Counter(CountProblem problem, const SplitterMaker& make_splitter, std::size_t cache_bytes,
                 CountResult& statistics, const Limits& limits)
    : problem_(std::move(problem)),
      statistics_(statistics),
      pacer_(limits),
      propagator_(problem_, limits),
      splitter_(make_splitter(problem_, propagator_)),
      cache_(cache_bytes - bytes_for_failures(cache_bytes)),
      failures_(bytes_for_failures(cache_bytes)) {
  problem_.clauses = ClauseSet();
  frames_.push_back({.component = splitter_->whole(), .step = Step::split});
}

std::optional<Total> Counter::run(std::uint64_t budget) {
  for (const std::uint64_t start = work(); work() - start < budget;) {
    std::optional<Level> failed = propagator_.propagate();
    Frame& frame = frames_[depth_];
    if (failed) {
      // The step is for a branch that is over.
    } else if (frame.step == Step::branch) {
      failed = open_branch_or_finish(frame);
    } else if (frame.step == Step::split) {
      splitter_->split(frame.component, waiting_, frame.product);
      frame.step = Step::multiply;
    } else if (waiting_.size() > frame.first_waiting) {
      failed = take_component(frame);
    } else if (depth_ > 0) {
      close_branch(frame);
    } else {
      return problem_.total_with_factor(frame.product.value(problem_.arithmetic));
    }
    if (failed == 0U) return Total();
    if (failed) fail_branch(*failed);
  }
  return std::nullopt;
}

std::uint64_t Counter::work() {
  constexpr std::uint64_t accesses_a_tick = 4;
  const std::uint64_t recent = splitter_->take_work() + 4;
  if (pacer_.should_stop(recent, {statistics_.decisions, "decisions"})) throw Interrupted();
  splitting_work_ += recent;
  return splitting_work_ + accesses_a_tick * propagator_.statistics().ticks;
}

// Learnt clauses tie components together. Beside one without a model they may cut off models of
// the others, so what was stored since the branch began must go.
void Counter::fail_branch(Level level) {
  remember_failures(level);
  depth_ = level;
  Frame& frame = frames_[depth_];
  cache_.forget_since(frame.branch_start);
  waiting_.resize(frame.first_waiting);
  if (problem_.trace) problem_.trace->drop_from(frame.first_factor);
  propagator_.backtrack(level - 1);
  frame.step = Step::branch;
}

// While no other component waits, all the others have models, so the failure is this one's own.
void Counter::remember_failures(Level level) {
  if (!splitter_->has_lasting_keys()) return;
  for (Level inner = level + 1; inner <= depth_ && frames_[inner].first_waiting == 0; ++inner) {
    const Component& component = frames_[inner].component;
    pacer_.throw_if_stopped(component.variables.size());
    failures_.store(*splitter_->key_of(component), frames_[inner].hash, Number());
  }
}

void Counter::close_branch(Frame& frame) {
  if (problem_.trace) {
    frame.branches.push_back(problem_.trace->close_branch(frame.first_factor));
  } else {
    problem_.arithmetic.add(frame.sum, frame.product.value(problem_.arithmetic));
  }
  pacer_.throw_if_stopped(frame.sum.limbs.size());
  frame.has_model = true;
  propagator_.backtrack(depth_ - 1);
  frame.step = Step::branch;
}

// With a trace, a component's count stands for its node: it is one more than the node's number.
void Counter::multiply(Frame& frame, const Number& count) {
  pacer_.throw_if_stopped(count.limbs.size());
  if (!problem_.trace) return frame.product.multiply(count, problem_.arithmetic);
  problem_.trace->push(Trace::Node{static_cast<std::uint32_t>(count.limbs[0] - 1)});
}

std::optional<Level> Counter::open_branch_or_finish(Frame& frame) {
  while (frame.branches_left-- > 0) {
    frame.decision = ~frame.decision;
    if (propagator_.trail().is_false(frame.decision)) continue;
    propagator_.decide(frame.decision);
    frame.branch_start = cache_.mark();
    frame.product.reset();
    frame.step = Step::split;
    return std::nullopt;
  }
  if (!frame.has_model) return depth_ - 1;
  --depth_;
  if (problem_.trace) {
    frame.sum.limbs.assign(1, static_cast<mp_limb_t>(problem_.trace->add_node(frame.branches)) + 1);
  }
  if (const Key* key = splitter_->key_of(frame.component))
    cache_.store(*key, frame.hash, frame.sum);
  multiply(frames_[depth_], frame.sum);
  return std::nullopt;
}

std::optional<Level> Counter::take_component(Frame& parent) {
  const Component component = waiting_.back();
  waiting_.pop_back();
  const Key* const key = splitter_->key_of(component);
  const std::uint32_t hash = key == nullptr ? 0 : key->hash();
  if (const Number* count = key == nullptr ? nullptr : cache_.find(*key, hash)) {
    ++statistics_.cache_hits;
    multiply(parent, *count);
    return std::nullopt;
  }
  if (key != nullptr && failures_.mark() > 0 && failures_.find(*key, hash) != nullptr) {
    ++statistics_.cache_hits;
    return depth_;
  }
  if (!component.has_counted) {
    const std::optional<Level> failed = propagator_.satisfy(splitter_->variables_of(component));
    if (!failed && key != nullptr) cache_.store(*key, hash, Number{{1}});
    return failed;
  }
  ++statistics_.decisions;
  if (++depth_ == frames_.size()) frames_.emplace_back();
  Frame& frame = frames_[depth_];  // Its numbers keep their memory.
  frame.component = component;
  frame.hash = hash;
  frame.step = Step::branch;
  frame.decision = splitter_->choose(component);
  frame.branches_left = 2;
  frame.first_waiting = waiting_.size();
  frame.sum.set_zero();
  frame.first_factor = problem_.trace ? problem_.trace->waiting_count() : 0;
  frame.branches.clear();
  frame.has_model = false;
  return std::nullopt;
}

}  // namespace satkit::counting
