#include "textbook/truth_table/table.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "core/work/pacer.hpp"
#include "core/work/threads.hpp"
#include "logic/bounds/bounds.hpp"
#include "satkit/error.hpp"
#include "textbook/truth_table/filters.hpp"

namespace satkit::table {
namespace {

// A run of rows for one thread: those whose first `depth` columns spell `index`, with 0 for true.
struct Slice {
  std::size_t depth = 0;
  std::uint64_t index = 0;

  bool has(std::size_t column, bool value) const {
    return column >= depth || ((index >> (depth - 1 - column) & 1) == 0) == value;
  }
};

// Goes through slices of the table. The recursion is at most 60 deep.
class SliceChecker {
 public:
  // `needless_from` is the first slice that another thread's find has made needless.
  SliceChecker(const Job& job, const Limits& limits,
               const std::atomic<std::uint64_t>& needless_from)
      : job_(job),
        outer_count_(job.layout.outer_count()),
        all_worlds_(job.layout.all_worlds()),
        clauses_(job.conditions.clauses, job.layout, Pacer(limits)),
        formulas_(job.conditions.formulas, job.layout, job.kernels),
        narrowed_(outer_count_ + 1),
        needless_from_(needless_from),
        pacer_(limits) {
    std::size_t most_formulas = 0;
    for (std::size_t depth = 0; depth <= outer_count_; ++depth) {
      most_formulas = std::max(most_formulas, formulas_.cost(depth));
    }
    operands_.resize(1 + clauses_.clause_count() + most_formulas);
  }

  Rows walk(Slice slice) {
    slice_ = slice;
    first_.reset();
    const std::uint64_t count = check_all(0, all_worlds_, 0);
    return {count, first_};
  }

 private:
  // TT-CHECK-ALL. The first `depth` symbols have the values in `model`; `before` are the worlds of
  // a block that have met all conditions so far. Returns how many rows below meet them all.
  std::uint64_t check_all(std::size_t depth, const Worlds& before, std::uint64_t model) {
    const Worlds* const worlds = narrow(depth, before);
    if (worlds == nullptr) return 0;
    if (depth == outer_count_) return check_block(*worlds, model);

    const auto with = [&](bool value) -> std::uint64_t {
      if (!slice_.has(depth, value)) return 0;
      clauses_.assign(depth, value);
      formulas_.assign(depth, value);
      return check_all(depth + 1, *worlds, model | std::uint64_t{value} << depth);
    };
    const bool halves_differ = formulas_.depends_on(depth) || clauses_.depends_on(depth);
    const std::uint64_t with_true = with(true);
    if (with_true != 0 && one_row_is_enough(depth)) return with_true;
    return with_true + (halves_differ ? with(false) : with_true);
  }

  // Applies the conditions that are due at this depth. Null if they leave no world.
  const Worlds* narrow(std::size_t depth, const Worlds& before) {
    const std::uint64_t work = 8 + 8 * formulas_.cost(depth) + clauses_.clause_count() / 16;
    if (pacer_.should_stop(work, {blocks_, "blocks of worlds"})) throw Interrupted();
    if (slice_.index >= needless_from_.load(std::memory_order_relaxed)) return nullptr;

    Operand* const begin = operands_.data();
    Operand* end = clauses_.collect(depth, begin);
    if (end == nullptr) return nullptr;
    end = formulas_.collect(depth, end);
    if (end == begin) return &before;
    *end++ = {&before};
    return job_.kernels.intersect(narrowed_[depth], {begin, end}) ? &narrowed_[depth] : nullptr;
  }

  std::uint64_t check_block(const Worlds& worlds, std::uint64_t model) {
    ++blocks_;
    if (job_.goal == Job::Goal::first_row) first_ = job_.layout.first_world(model, worlds);
    const bool is_of_helpers = job_.layout.symbol_count() < job_.layout.column_count();
    return is_of_helpers ? 1 : job_.kernels.count(worlds);
  }

  bool one_row_is_enough(std::size_t column) const {
    return job_.goal == Job::Goal::first_row || column >= job_.layout.symbol_count();
  }

  const Job& job_;
  std::size_t outer_count_;
  Worlds all_worlds_;
  ClauseFilter clauses_;
  FormulaFilter formulas_;
  std::vector<Worlds> narrowed_;  // One for each depth.
  std::vector<Operand> operands_;
  Slice slice_;
  std::optional<Assignment> first_;
  std::uint64_t blocks_ = 0;
  const std::atomic<std::uint64_t>& needless_from_;
  Pacer pacer_;
};

}  // namespace

Conditions::Conditions(const KB& kb) {
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (sentence.formula != nullptr) {
      require(*sentence.formula, true);
    } else {
      clauses.add(kb[sentence.first_clause]);
    }
  }
}

void Conditions::require(const Formula& formula, bool value) {
  if (has_bounds(formula)) {
    spelled_out_.push_back(
        std::make_shared<Formula>(eliminate_bounds(formula, Spelling::smallest)));
    return require(*spelled_out_.back(), value);
  }
  Parts rest{&formula, {}};
  std::vector<bool> seen(2 * formula.size());
  std::vector<Part> pending{{formula.root(), value}};
  while (!pending.empty()) {
    const auto [node, wanted] = pending.back();
    pending.pop_back();
    auto was_seen = seen[2 * std::size_t{node.index} + (wanted ? 1 : 0)];
    if (was_seen) continue;
    was_seen = true;

    const Connective connective = formula.connective(node);
    const std::span<const Formula::Node> operands = formula.operands(node);
    if (connective == Connective::symbol) {
      clauses.add(Clause{Literal(formula.variable(node), wanted)});
    } else if (connective == Connective::negation) {
      pending.push_back({operands[0], !wanted});
    } else if (connective == (wanted ? Connective::conjunction : Connective::disjunction)) {
      for (const Formula::Node operand : operands) pending.push_back({operand, wanted});
    } else if (connective == Connective::implication && !wanted) {
      pending.push_back({operands[0], true});
      pending.push_back({operands[1], false});
    } else if (const auto clause = wanted ? formula.as_clause(node) : std::nullopt) {
      clauses.add(*clause);
    } else {
      rest.parts.push_back({node, wanted});
    }
  }
  if (!rest.parts.empty()) formulas.push_back(std::move(rest));
}

std::optional<Rows> check_all(const Job& job, const Limits& limits) {
  constexpr std::size_t deepest_slice = 12;
  const unsigned threads = thread_count(job.threads);
  const std::size_t depth =
      threads == 1 ? 0
                   : std::min({deepest_slice, job.layout.outer_count(), job.layout.symbol_count()});
  std::atomic<std::uint64_t> next = 0;
  std::atomic<std::uint64_t> needless_from = std::uint64_t{1} << depth;
  std::mutex mutex;
  Rows rows;
  const auto walk_slices = [&](const Worker& worker) {
    SliceChecker checker(job, worker.limits, needless_from);
    for (std::uint64_t index = next++; index < needless_from; index = next++) {
      Rows found = checker.walk({depth, index});
      const std::scoped_lock lock(mutex);
      rows.count += found.count;
      if (!found.first || index >= needless_from) continue;
      rows.first = std::move(found.first);
      needless_from = index;
    }
  };
  try {
    run_workers(std::min(threads, 1U << depth), limits, walk_slices);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
  return rows;
}

}  // namespace satkit::table
