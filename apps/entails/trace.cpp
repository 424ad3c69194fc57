#include <memory>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "entails/notes.hpp"

namespace satkit::app {
namespace {

class Tracer {
 public:
  explicit Tracer(const EntailsCommand& command)
      : report_(command.report), main_path_(command.queries.input.path()) {}

  void begin(const KB& problem, Hypothesis hypothesis) {
    problem_ = &problem;
    hypothesis_ = hypothesis;
    sentence_of_.clear();
    for (std::size_t index = 0; index < problem.sentence_count(); ++index) {
      sentence_of_.resize(problem.sentence(index).end_clause, index);
    }
    if (hypothesis == Hypothesis::none) report_.detail("has the KB a model?");
    if (hypothesis == Hypothesis::negated_query) report_.detail("can the query be false?");
    if (hypothesis == Hypothesis::query) report_.detail("it can; can the query be true?");
  }

  void step(const ResolutionStep& step) const {
    report_.detail(step_line(step, problem_->symbols(), step.parents ? "" : origin(step.source)));
  }

  void subsumed(std::size_t number, std::size_t by) const {
    report_.detail(fmt::format("     drop {}, which {} subsumes", number, by));
  }

  void eliminate(Variable variable) const {
    report_.detail(fmt::format("     eliminate {}", spelling_of(variable, problem_->symbols())));
  }

  void infer(Variable symbol, std::size_t clause) const {
    report_.detail(fmt::format("  infer {} by {} ({})", spelling_of(symbol, problem_->symbols()),
                               to_string((*problem_)[clause], problem_->symbols()),
                               origin(clause)));
  }

 private:
  std::string origin(std::size_t clause) const {
    const std::size_t sentence = sentence_of_[clause];
    const bool is_assumed =
        hypothesis_ != Hypothesis::none && sentence + 1 == problem_->sentence_count();
    return is_assumed ? name_of(hypothesis_) : citation(*problem_, sentence, main_path_);
  }

  const Report& report_;
  std::string main_path_;
  const KB* problem_ = nullptr;
  Hypothesis hypothesis_ = Hypothesis::none;
  std::vector<std::size_t> sentence_of_;
};

}  // namespace

void add_trace(ReasonerOptions& options, const EntailsCommand& command) {
  const auto tracer = std::make_shared<Tracer>(command);
  options.on_problem = std::bind_front(&Tracer::begin, tracer);
  options.resolution.on_step = std::bind_front(&Tracer::step, tracer);
  options.resolution.on_subsumed = std::bind_front(&Tracer::subsumed, tracer);
  options.resolution.on_eliminate = std::bind_front(&Tracer::eliminate, tracer);
  options.chaining.on_inference = std::bind_front(&Tracer::infer, tracer);
}

}  // namespace satkit::app
