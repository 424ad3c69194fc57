#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "reason/count/problem.hpp"
#include "reason/count/search/cache.hpp"
#include "reason/count/search/propagator.hpp"

namespace satkit::counting {

/// A part of one of the splitter's rows.
struct Segment {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
  template <typename Item>
  std::span<Item> of(std::vector<Item>& row) const {
    return std::span(row).subspan(begin, size());
  }
};

/// Variables that no open clause ties to any others.
struct Component {
  Segment variables;
  Segment binaries;
  Segment longer;
  bool has_counted = false;
};

/// Tells a search what is left after a decision, and what to decide next. It is asked only under
/// assignments that leave no unit or false clause.
class Splitter {
 public:
  virtual ~Splitter() = default;

  /// To be split before any decision.
  virtual Component whole() const = 0;
  /// Appends the components within `whole`. What needs no search goes into `product`.
  virtual void split(const Component& whole, std::vector<Component>& components,
                     Product& product) = 0;
  /// Equal keys mean equal counts. Null if the component cannot come again. Valid until the next
  /// call.
  virtual const Key* key_of(const Component& component) = 0;
  /// Whether each component has a key, which stays the same once its assignment is undone.
  virtual bool has_lasting_keys() const { return false; }
  virtual Literal choose(const Component& component) = 0;

  std::span<const Variable> variables_of(const Component& component) {
    return component.variables.of(variables_);
  }
  /// The items visited since this was last asked.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 protected:
  std::vector<Variable> variables_;
  std::uint64_t work_ = 0;
};

/// A component's count is the sum over the two values of its decision, and a branch's count is the
/// product over the components that it leaves.
class Counter {
 public:
  /// The caller gives the splitter for the counter's own copy of the problem.
  using SplitterMaker =
      std::function<std::unique_ptr<Splitter>(CountProblem&, const LearningPropagator&)>;

  Counter(CountProblem problem, const SplitterMaker& make_splitter, std::size_t cache_bytes,
          CountResult& statistics, const Limits& limits);

  /// None if `budget`, in memory accesses, is spent first. The next call then goes on.
  std::optional<Total> run(std::uint64_t budget);

 private:
  enum class Step : std::uint8_t { branch, split, multiply };

  // The one at index n decides on level n.
  struct Frame {
    Component component;
    std::uint32_t hash = 0;  // Of its key.
    Step step = Step::branch;
    Literal decision;
    int branches_left = 0;
    bool has_model = false;
    std::size_t first_waiting = 0;
    Cache::Mark branch_start = 0;
    Number sum;
    Product product;
    // In place of those two, for a trace.
    std::size_t first_factor = 0;
    std::vector<Trace::Branch> branches;
  };

  std::size_t bytes_for_failures(std::size_t cache_bytes) const {
    return splitter_->has_lasting_keys() ? cache_bytes / 8 : 0;
  }
  std::uint64_t work();
  void fail_branch(Level level);
  void remember_failures(Level level);
  void close_branch(Frame& frame);
  void multiply(Frame& frame, const Number& count);
  // These two return the level of a branch that proves to have no model.
  std::optional<Level> open_branch_or_finish(Frame& frame);
  std::optional<Level> take_component(Frame& parent);

  CountProblem problem_;
  CountResult& statistics_;
  Pacer pacer_;
  LearningPropagator propagator_;
  std::unique_ptr<Splitter> splitter_;
  Cache cache_;
  Cache failures_;  // Components without a model. None of these is ever taken back.
  std::vector<Frame> frames_;
  Level depth_ = 0;
  std::vector<Component> waiting_;
  std::uint64_t splitting_work_ = 0;
};

}  // namespace satkit::counting
