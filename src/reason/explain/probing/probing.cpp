#include "reason/explain/probing/probing.hpp"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <utility>

#include "reason/explain/probing/model_rotation.hpp"
#include "reason/explain/tracing/derivations.hpp"
#include "reason/explain/tracing/tracing_solver.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

using tracing::Mask;

constexpr std::size_t batch_size = std::numeric_limits<Mask>::digits;

// Decides only what repairs a false clause of the latest model. Where the next model is near, that
// costs as much as their difference, and not a pass over all clauses.
class RepairGuide final : public tracing::Guide {
 public:
  RepairGuide(const Candidates& candidates, World& world, std::uint32_t left_out)
      : candidates_(candidates), world_(world), left_out_(left_out) {
    world.forget_dropped();
  }

  std::optional<Literal> decide(const cdcl::Trail& trail) override {
    for (; followed_ < trail.size(); ++followed_) {
      if (world_.is_true(trail[followed_])) continue;
      world_.flip_to(trail[followed_]);
      flip_positions_.push_back(followed_);
    }
    const auto is_free = [&](Literal literal) { return !trail.is_assigned(literal); };
    const std::span<const std::uint32_t> clauses = world_.false_clauses();
    const auto latest = std::find_if(
        clauses.rbegin(), clauses.rend(),
        [this](std::uint32_t clause) { return candidates_.sentence_of[clause] != left_out_; });
    if (latest == clauses.rend()) return std::nullopt;
    const std::optional<Literal> repair =
        world_.least_breaking_flip(candidates_.clauses[*latest], is_free);
    if (!repair) throw Error("propagation has missed a false clause; this is a fault in satkit");
    return repair;
  }

  void note_backtrack(std::size_t trail_size) override {
    followed_ = std::min(followed_, trail_size);
    flip_positions_.erase(std::ranges::lower_bound(flip_positions_, trail_size),
                          flip_positions_.end());
    world_.undo_flips(flip_positions_.size());
  }

 private:
  const Candidates& candidates_;
  World& world_;
  std::uint32_t left_out_;
  std::size_t followed_ = 0;                 // How much of the trail the world agrees with.
  std::vector<std::size_t> flip_positions_;  // On the trail.
};

// Deletion-based MUS extraction. A model shows that the sentence left out is necessary (a
// transition clause), and rotating it finds more that are. A refutation drops what was left out,
// and all else that it did not use. Sentences that stay open get a second, longer search, and only
// after that are they guessed away.
class SentenceProber {
 public:
  SentenceProber(const KB& kb, std::vector<Necessity>& necessities, const ProbeBudget& budget,
                 const Limits& limits)
      : certain_necessities_(necessities),
        budget_(budget),
        limits_(limits),
        candidates_(kb, necessities, limits),
        solver_(candidates_.clauses, limits),
        world_(candidates_, limits),
        rotation_(candidates_, world_, limits) {}

  std::optional<std::vector<Necessity>> run() {
    queue_.resize(candidates_.size());
    std::iota(queue_.begin(), queue_.end(), 0);
    drop_decided_from_queue();
    first_queue_size_ = queue_.size();
    // Neighbours are alike, so an order by chance keeps a hard part from holding up the rest.
    if (queue_.size() > batch_size) Random(queue_.size()).shuffle(queue_);
    while (is_worth_probing() && start_batch()) probe_batch();

    const bool is_through = queue_.empty();
    queue_ = std::move(open_);
    drop_decided_from_queue();
    if (is_through || spent_in_vain_ >= allowance()) {
      constexpr std::size_t extra_shares = 4;  // So that a few sentences do not get it all.
      budget_.each =
          std::max<std::uint64_t>(budget_.each, allowance() / (queue_.size() + extra_shares));
      may_guess_ = true;
      while (start_batch()) probe_batch();
    }
    save_what_is_certain();
    if (!is_guessing_) return std::nullopt;
    std::vector<Necessity> guess = certain_necessities_;
    copy_necessities_to(guess);
    return guess;
  }

 private:
  // For searches without an answer. It grows with all work, so that they take at most about half.
  std::uint64_t allowance() const { return budget_.in_vain + solver_.ticks() / 2; }

  bool is_worth_probing() const {
    if (spent_in_vain_ >= allowance()) return false;
    const auto spent = static_cast<double>(solver_.ticks());
    const auto horizon = static_cast<double>(budget_.horizon);
    const auto left = static_cast<double>(queue_.size());
    const double done = static_cast<double>(first_queue_size_) - left;
    constexpr double trial_share = 1.0 / 8;  // Before that, the pace tells little.
    return spent < trial_share * horizon || spent * left < horizon * done;
  }

  void drop_decided_from_queue() {
    std::erase_if(queue_, [this](std::uint32_t sentence) { return !is_undecided(sentence); });
  }

  // Marks the next undecided sentences of the queue. False if there are none.
  bool start_batch() {
    save_what_is_certain();
    drop_decided_from_queue();
    if (queue_.empty()) return false;
    const auto size = static_cast<std::ptrdiff_t>(std::min(batch_size, queue_.size()));
    marked_.assign(queue_.rbegin(), queue_.rbegin() + size);
    solver_.revise(premises());
    return true;
  }

  // What to tell the solver of each clause.
  std::vector<tracing::Premise> premises() const {
    std::vector<tracing::Premise> premises(candidates_.clauses.size());
    for (std::size_t clause = 0; clause < premises.size(); ++clause) {
      premises[clause].necessity = candidates_.necessity_of_clause(clause);
    }
    const std::vector<std::uint32_t>& starts = candidates_.first_clauses;
    for (Mask mark = 1; const std::uint32_t sentence : marked_) {
      for (std::size_t clause = starts[sentence]; clause < starts[sentence + 1]; ++clause) {
        premises[clause].marks = mark;
      }
      mark <<= 1;
    }
    return premises;
  }

  // A refutation ends a batch, as the solver still has the sentences that it dropped.
  void probe_batch() {
    Mask dropped = 0;
    for (std::size_t place = 0; place < marked_.size(); ++place) {
      const std::uint32_t sentence = marked_[place];
      const Mask mark = Mask{1} << place;
      queue_.pop_back();
      if (!is_undecided(sentence)) continue;
      if (limits_.reached()) give_up();
      const Status status = solve_without(sentence, mark | dropped);
      if (status == Status::sat) {
        rotate_model();
        candidates_.necessities[sentence] = Necessity::necessary;
      } else if (status == Status::unsat) {
        candidates_.necessities[sentence] = Necessity::dropped;
        if (solver_.has_refutation()) return drop_unused();
      } else if (may_guess_) {
        save_what_is_certain();
        is_guessing_ = true;
        candidates_.necessities[sentence] = Necessity::dropped;
      } else {
        open_.push_back(sentence);
        spent_in_vain_ += budget_.each;
        if (spent_in_vain_ >= allowance()) return;
      }
      if (candidates_.necessities[sentence] == Necessity::dropped) dropped |= mark;
    }
  }

  // Redundancy checking: if one clause is left out, any model of the rest makes it false, and
  // assuming so shortens the search (van Maaren and Wieringa).
  Status solve_without(std::uint32_t sentence, Mask without) {
    std::vector<Literal> negation;
    const std::uint32_t clause = candidates_.first_clauses[sentence];
    if (candidates_.first_clauses[sentence + 1] == clause + 1) {
      for (const Literal literal : candidates_.clauses[clause]) negation.push_back(~literal);
    }
    Status status = repair({without, negation}, sentence);
    if (status == Status::unknown) status = solver_.solve({without, negation, budget_.each});
    if (status == Status::unknown && limits_.reached()) give_up();
    return status;
  }

  [[noreturn]] void give_up() {
    save_what_is_certain();
    throw Interrupted();
  }

  // Each failure in a row doubles the number of probes that do without.
  Status repair(tracing::TracingSolver::Task task, std::uint32_t sentence) {
    constexpr std::uint32_t longest_pause = 64;
    if (!has_model_ || ++probes_since_repair_ <= repair_pause_) return Status::unknown;
    probes_since_repair_ = 0;
    RepairGuide guide(candidates_, world_, sentence);
    task.guide = &guide;
    constexpr std::size_t literals_per_tick = 3;  // So it costs about one pass over the clauses.
    task.budget = std::min<std::uint64_t>(budget_.each,
                                          candidates_.clauses.literal_count() / literals_per_tick);
    const Status status = solver_.solve(task);
    repair_pause_ = status == Status::unknown ? std::min(2 * repair_pause_ + 1, longest_pause) : 0;
    return status;
  }

  // Clause-set refinement. The refutation also confirms all that was guessed.
  void drop_unused() {
    is_guessing_ = false;
    const std::vector<std::uint32_t> uses = solver_.uses_in_refutation();
    std::vector<bool> is_used(candidates_.size());
    for (std::size_t clause = 0; clause < candidates_.clauses.size(); ++clause) {
      if (uses[clause] != 0) is_used[candidates_.sentence_of[clause]] = true;
    }
    for (std::uint32_t sentence = 0; sentence < candidates_.size(); ++sentence) {
      if (is_undecided(sentence) && !is_used[sentence])
        candidates_.necessities[sentence] = Necessity::dropped;
    }
  }

  // Rotation may take half the ticks that it took to find the model.
  void rotate_model() {
    has_model_ = true;
    world_.become([this](Variable variable) { return solver_.is_true(variable); });
    const std::uint64_t spent =
        solver_.ticks() - std::exchange(ticks_at_last_model_, solver_.ticks());
    rotation_.rotate(spent / 2);
  }

  void save_what_is_certain() {
    if (!is_guessing_) copy_necessities_to(certain_necessities_);
  }

  bool is_undecided(std::uint32_t sentence) const {
    return candidates_.necessities[sentence] == Necessity::undecided;
  }

  void copy_necessities_to(std::vector<Necessity>& necessities) const {
    for (std::size_t sentence = 0; sentence < candidates_.size(); ++sentence) {
      necessities[candidates_.sources[sentence]] = candidates_.necessities[sentence];
    }
  }

  std::vector<Necessity>& certain_necessities_;
  ProbeBudget budget_;
  const Limits& limits_;
  Candidates candidates_;
  tracing::TracingSolver solver_;
  World world_;  // The solver's latest model.
  ModelRotation rotation_;
  // The nth has the solver's nth mark, so that any of them can be left out at no cost.
  std::vector<std::uint32_t> marked_;
  std::vector<std::uint32_t> queue_;  // The next is last.
  std::vector<std::uint32_t> open_;   // Those whose probes had no answer.
  std::size_t first_queue_size_ = 0;
  std::uint64_t spent_in_vain_ = 0;
  std::uint64_t ticks_at_last_model_ = 0;
  std::uint32_t repair_pause_ = 0;
  std::uint32_t probes_since_repair_ = 0;
  bool has_model_ = false;
  bool may_guess_ = false;
  bool is_guessing_ = false;  // Whether some sentence was dropped without proof.
};

}  // namespace

std::optional<std::vector<Necessity>> probe_sentences(const KB& kb,
                                                      std::vector<Necessity>& necessities,
                                                      const ProbeBudget& budget,
                                                      const Limits& limits) {
  return SentenceProber(kb, necessities, budget, limits).run();
}

}  // namespace satkit
