#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "reason/count/problem.hpp"
#include "reason/count/search/cache.hpp"
#include "reason/count/search/learner.hpp"
#include "reason/count/search/splitter.hpp"

namespace satkit::counting {

/// A component's count is the sum over the two values of its decision, and a branch's count is the
/// product over the components that it leaves.
class Counter {
 public:
  /// The caller gives the splitter for the counter's own copy of the problem.
  using SplitterMaker = std::function<std::unique_ptr<Splitter>(Problem&, const Learner&)>;

  Counter(Problem problem, const SplitterMaker& make_splitter, std::size_t cache_bytes,
          CountResult& statistics, const Limits& limits);

  /// None if `budget`, in memory accesses, is spent first. The next call then goes on.
  std::optional<Tally> run(std::uint64_t budget);

 private:
  enum class Step : std::uint8_t { branch, split, multiply };

  // The one at index n decides on level n.
  struct Frame {
    Component component;
    Step step = Step::branch;
    Literal decision;
    int branches_left = 0;
    bool has_model = false;
    std::size_t first_waiting = 0;
    Cache::Mark branch_start = 0;
    Number sum;
    Product product;
  };

  std::uint64_t work();
  void fail_branch(Level level);
  void remember_failures(Level level);
  void close_branch(Frame& frame);
  // These two return the level of a branch that proves to have no model.
  std::optional<Level> open_branch_or_finish(Frame& frame);
  std::optional<Level> take_component(Frame& parent);

  Problem problem_;
  CountResult& statistics_;
  Pacer pacer_;
  Learner learner_;
  std::unique_ptr<Splitter> splitter_;
  Cache cache_;
  Cache failures_;  // Components without a model. None of these is ever taken back.
  std::vector<Frame> frames_;
  Level depth_ = 0;
  std::vector<Component> waiting_;
  std::uint64_t splitting_work_ = 0;
};

}  // namespace satkit::counting
