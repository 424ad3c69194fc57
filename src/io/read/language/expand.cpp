#include <deque>
#include <utility>

#include <fmt/format.h>

#include "io/bytes/characters.hpp"
#include "io/read/language/loop_run.hpp"
#include "io/read/language/program.hpp"
#include "logic/rewrite.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

using Step = Program::Step;

// A statement that takes longer is first run without building anything, so that one past the limit
// is refused before it fills the memory.
constexpr std::uint64_t steps_before_dry_run = 2'000'000;

// Follows the loops through the steps.
class Cursor {
 public:
  Cursor(const Program& program, Source& source, StepLimit steps)
      : program_(program), source_(source), steps_(steps) {}

  const Bindings& bindings() const { return bindings_; }
  const StepLimit& steps() const { return steps_; }

  // Gives `perform` each step that is reached, but those of loops.
  template <typename Perform>
  void run(std::size_t first, std::size_t end, Perform perform) {
    try {
      for (std::size_t place = first; place < end;) {
        const Step& step = program_.steps[place++];
        if (step.kind == Step::Kind::loop || step.kind == Step::Kind::next_pass) {
          place = start_pass(step);
        } else {
          perform(step);
        }
      }
    } catch (const ValueError& error) {
      const std::string bound = bindings_.text();
      source_.fail(error.at(),
                   bound.empty() ? error.what() : fmt::format("{} ({})", error.what(), bound));
    }
  }

 private:
  // Returns where to go on.
  std::size_t start_pass(const Step& step) {
    const Program::LoopSite& site = program_.loops[step.number];
    if (step.kind == Step::Kind::loop) runs_.emplace_back(site.loop, bindings_, steps_);
    if (runs_.back().advance()) {
      steps_.add(site.end_step - site.first_step, site.loop);
      return site.first_step;
    }
    runs_.pop_back();
    return site.end_step;
  }

  const Program& program_;
  Source& source_;
  StepLimit steps_;
  Bindings bindings_;
  std::deque<LoopRun> runs_;
};

class Expander {
 public:
  Expander(const Program& program, Source& source, KbBuilder& builder)
      : program_(program),
        source_(source),
        builder_(builder),
        cursor_(program, source, StepLimit(source)) {}

  void expand() {
    std::size_t place = 0;
    for (const Program::Statement& statement : program_.statements) {
      run_plain(place, statement.first_step);
      run_statement(statement);
      place = statement.end_step;
    }
    run_plain(place, program_.steps.size());
  }

 private:
  void run_plain(std::size_t first, std::size_t end) {
    is_in_passage_ = false;
    cursor_.run(first, end, [this](const Step& step) {
      source_.pace(16);
      perform(step);
    });
  }

  void run_statement(const Program::Statement& statement) {
    is_in_passage_ = true;
    const std::size_t first_sentence = builder_.kb().sentence_count();
    const StepLimit at_start = cursor_.steps();
    bool had_dry_run = false;
    cursor_.run(statement.first_step, statement.end_step, [&](const Step& step) {
      if (!had_dry_run && cursor_.steps().count() - at_start.count() > steps_before_dry_run) {
        Cursor(program_, source_, at_start)
            .run(statement.first_step, statement.end_step, [](const Step&) {});
        had_dry_run = true;
      }
      perform(step);
    });
    builder_.kb().add_passage(statement.text, first_sentence);
  }

  void perform(const Step& step) {
    switch (step.kind) {
      case Step::Kind::atom:
        operands_.push_back(builder_.add_atom(formula_, step.token()));
        break;
      case Step::Kind::name:
        add_name(program_.names[step.number], place_of(step.text));
        break;
      case Step::Kind::connect:
        apply_operator(formula_, step.token(), operands_, step.number);
        break;
      case Step::Kind::open_call:
        first_items_.push_back(operands_.size());
        break;
      case Step::Kind::call:
        apply_call(program_.calls[step.number], step.text);
        break;
      default:
        tell_sentence(step);
    }
  }

  void add_name(const NameTemplate& name, const char* at) {
    name.spell(cursor_.bindings(), spelled_);
    const bool is_symbol =
        !name.is_bare() ||
        (is_digits(spelled_) ? builder_.is_known(spelled_)
                             : !is_integer(spelled_) && is_spellable(spelled_, Dialect::plain));
    if (!is_symbol) {
      throw ValueError(at, quoted_text(spelled_) + " is no symbol; use it as an index, as in x[i]");
    }
    operands_.push_back(formula_.add_symbol(builder_.variable_named(spelled_, at)));
  }

  void apply_call(const Program::CallSite& site, std::string_view name) {
    const std::span<const Formula::Node> items = std::span(operands_).subspan(first_items_.back());
    if (const auto wanted = item_count_of(site.call); wanted && *wanted != items.size()) {
      throw ValueError(place_of(name), fmt::format("{} has {} items, but takes {}",
                                                   quoted_text(name), items.size(), *wanted));
    }
    repeats_items_ |= site.call == Call::if_then_else || site.call == Call::equivalent;
    const Formula::Node node =
        add_call(formula_, site.call, cursor_.bindings().integer_of(site.bound), items);
    operands_.resize(first_items_.back());
    first_items_.pop_back();
    operands_.push_back(node);
  }

  void tell_sentence(const Step& step) {
    try {
      if (std::exchange(repeats_items_, false)) require_printable(formula_);
    } catch (const Error& error) {
      throw ValueError(place_of(step.text), error.what());
    }
    operands_.clear();
    builder_.set_origin(step.number, cursor_.bindings().text(), is_in_passage_);
    tell(builder_.kb(), std::exchange(formula_, {}), step.number);
  }

  const Program& program_;
  Source& source_;
  KbBuilder& builder_;
  Cursor cursor_;
  Formula formula_;
  std::vector<Formula::Node> operands_;
  std::vector<std::size_t> first_items_;  // Of the open calls, among the operands.
  std::string spelled_;
  bool repeats_items_ = false;
  bool is_in_passage_ = false;
};

}  // namespace

void expand(const Program& program, Source& source, KbBuilder& builder) {
  Expander(program, source, builder).expand();
}

}  // namespace satkit
