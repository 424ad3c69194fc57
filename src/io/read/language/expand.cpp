#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "core/text/quoting.hpp"
#include "io/read/language/loop_run.hpp"
#include "io/read/language/program.hpp"
#include "io/read/language/sum_builder.hpp"
#include "io/read/words.hpp"
#include "logic/bounds/bounds.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

using Step = Program::Step;

// Names and bindings take memory that steps do not show. Of each, so many bytes come with its step.
constexpr std::size_t free_bytes = 64;
constexpr std::uint64_t max_long_bytes = 250'000'000;
// Unused symbols are limited in every format.
constexpr std::uint64_t max_declared = 10'000'000;

// What a text has used of the language's limits.
struct Usage {
  StepLimit steps;
  std::uint64_t long_bytes = 0;
  std::uint64_t helpers = 0;
  std::uint64_t declared = 0;

  // A statement that takes more is first run without building anything, so that one past a limit is
  // refused before it fills the memory.
  bool is_far_past(const Usage& start) const {
    return steps.count() - start.steps.count() > 2'000'000 ||
           long_bytes - start.long_bytes > 20'000'000 || helpers - start.helpers > 1'000'000;
  }
};

// Follows the loops through the steps, and enforces the limits.
class Cursor {
 public:
  Cursor(const Program& program, Source& source, const Usage& usage)
      : program_(program), source_(source), usage_(usage), bindings_(usage_.steps) {}
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;

  const Bindings& bindings() const { return bindings_; }
  const Usage& usage() const { return usage_; }

  // Gives `perform` each step that is reached, but those of loops.
  template <typename Perform>
  void run(std::size_t first, std::size_t end, Perform perform) {
    try {
      for (std::size_t place = first; place < end;) {
        const Step& step = program_.steps[place++];
        if (step.kind == Step::Kind::loop || step.kind == Step::Kind::next_pass) {
          place = start_pass(step);
        } else {
          count(step);
          perform(step);
        }
      }
    } catch (const ValueError& error) {
      error.raise(source_, bindings_.text());
    }
  }

 private:
  void count(const Step& step) {
    switch (step.kind) {
      case Step::Kind::atom:
        ++item_counts_.back();
        return count_bytes(step, step.text.size());
      case Step::Kind::connect:
        item_counts_.back() -= step.number - 1;
        return;
      case Step::Kind::open_call:
      case Step::Kind::open_sides:
        return item_counts_.push_back(0);
      case Step::Kind::close_sides:
        item_counts_.pop_back();
        ++item_counts_.back();
        return;
      case Step::Kind::call:
        return count_call(step);
      case Step::Kind::sentence:
        return count_bytes(step, bindings_.byte_count() + source_.label_of(step.number).size());
      case Step::Kind::declare:
        require_within(++usage_.declared, max_declared, step, "declared symbols");
        break;
      case Step::Kind::name:
      case Step::Kind::distinct:
        ++item_counts_.back();
        break;
      default:
        return;
    }
    count_bytes(step, program_.names[step.number].byte_count(bindings_));
  }

  void count_bytes(const Step& step, std::size_t bytes) {
    if (bytes <= free_bytes || runs_.empty()) return;
    source_.pace(bytes);
    usage_.long_bytes += bytes - free_bytes;
    require_within(usage_.long_bytes, max_long_bytes, step, "bytes of long names in loops");
  }

  void count_call(const Step& step) {
    const std::size_t items = item_counts_.back();
    item_counts_.pop_back();
    ++item_counts_.back();
    const Program::CallSite& site = program_.calls[step.number];
    if (!has_bound(site.call)) return;
    const std::uint64_t helpers = helpers_for(site.call, bindings_.integer_of(site.bound), items);
    require_within(helpers, SumCircuit::most_gates, step, "helpers for one bound");
    require_within(usage_.helpers += helpers, max_variables, step, "variables, with helpers");
  }

  static void require_within(std::uint64_t count, std::uint64_t limit, const Step& step,
                             std::string_view what) {
    if (count <= limit) return;
    throw ValueError(place_of(step.text), fmt::format("{} is past the limit of {} {}",
                                                      quoted_text(step.text), limit, what));
  }

  // Returns where to go on.
  std::size_t start_pass(const Step& step) {
    const Program::LoopSite& site = program_.loops[step.number];
    if (step.kind == Step::Kind::loop) runs_.emplace_back(site.loop, bindings_);
    if (runs_.back().advance()) {
      usage_.steps.add(site.end_step - site.first_step, site.loop.at);
      return site.first_step;
    }
    runs_.pop_back();
    return site.end_step;
  }

  const Program& program_;
  Source& source_;
  Usage usage_;
  // The operands of the sentence, then of each open call.
  std::vector<std::size_t> item_counts_{0};
  Bindings bindings_;
  std::deque<LoopRun> runs_;
};

class Expander {
 public:
  Expander(const Program& program, Source& source, KbBuilder& builder, const StepLimit& steps)
      : program_(program), source_(source), builder_(builder), cursor_(program, source, {steps}) {}

  void expand() {
    std::size_t place = 0;
    for (const Program::Statement& statement : program_.statements) {
      run_plain(place, statement.first_step);
      run_statement(statement);
      place = statement.end_step;
    }
    run_plain(place, program_.steps.size());
    if (!declarations_) return;
    Symbols& symbols = builder_.kb().symbols();
    auto all = std::make_shared<Definitions>(symbols.definitions() ? *symbols.definitions()
                                                                   : Definitions());
    all->declarations = declarations_;
    symbols.set_definitions(std::move(all));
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
    has_given_cost_ = false;
    const std::size_t first_sentence = builder_.kb().sentence_count();
    const Usage at_start = cursor_.usage();
    bool had_dry_run = false;
    cursor_.run(statement.first_step, statement.end_step, [&](const Step& step) {
      if (!had_dry_run && cursor_.usage().is_far_past(at_start)) {
        Cursor(program_, source_, at_start)
            .run(statement.first_step, statement.end_step, [](const Step&) {});
        had_dry_run = true;
      }
      perform(step);
    });
    if (!has_given_cost_) builder_.kb().add_passage(statement.text, first_sentence);
  }

  void perform(const Step& step) {
    switch (step.kind) {
      case Step::Kind::atom:
        operands_.push_back(builder_.add_atom(formula_, step.token()));
        break;
      case Step::Kind::name:
        operands_.push_back(formula_.add_symbol(spell(program_.names[step.number])));
        break;
      case Step::Kind::distinct:
        add_distinct(program_.names[step.number]);
        break;
      case Step::Kind::declare:
        spell(program_.names[step.number]);
        declare();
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
      case Step::Kind::sentence:
        tell_sentence(step);
        break;
      case Step::Kind::wish_weight:
        wish_weight_ = number_of(step).shortened();
        break;
      default:
        perform_on_sums(step);
    }
  }

  void perform_on_sums(const Step& step) {
    switch (step.kind) {
      case Step::Kind::open_sides:
        open_sides(static_cast<SidesOf>(step.number), place_of(step.text));
        break;
      case Step::Kind::scale:
        sums_.back().scale(step.number == Program::unit ? Decimal{1} : number_of(step),
                           operands_.size());
        break;
      case Step::Kind::term:
        sums_.back().end_term(formula_, operands_);
        break;
      case Step::Kind::offset:
        sums_.back().add_constant(number_of(step));
        break;
      case Step::Kind::number:
        add_number(step);
        break;
      case Step::Kind::compare:
        sums_.back().compare(static_cast<SumComparison>(step.number), formula_);
        break;
      default:
        close_sides();
    }
  }

  Decimal number_of(const Step& step) const {
    return cursor_.bindings().number_of(program_.values[step.number]);
  }

  // Where the symbols are numbers, `sum(2 * 7)` has the symbol 7.
  void add_number(const Step& step) {
    const Decimal number = number_of(step);
    const Symbols* const context = builder_.context();
    bool is_symbol = builder_.has_numbers() && number.places == 0 && number.units != 0;
    if (!is_digits(step.text)) {
      const bool is_doubtful = is_symbol && context != nullptr && context->is_numbered();
      is_symbol = is_doubtful && !context->has_aliases();
      if (is_doubtful) {
        source_.warn(
            "number in sum", place_of(step.text),
            quoted_text(step.text) +
                (is_symbol
                     ? " is read as the number of a symbol; to add up values, put it in brackets"
                     : " is added up as a value, not as the number of a symbol"));
      }
    }
    if (!is_symbol) return sums_.back().add_constant(number);
    spelled_ = to_string(number).substr(number.units < 0 ? 1 : 0);
    if (!is_digits(step.text) && !builder_.is_known(spelled_)) {
      throw ValueError(place_of(step.text), "the KB has no symbol " + quoted_text(spelled_));
    }
    operands_.push_back(formula_.add_literal(
        Literal(builder_.variable_named(spelled_, step.text), number.units > 0)));
  }

  void open_sides(SidesOf purpose, const char* at) {
    sums_.emplace_back(purpose, at, purpose == SidesOf::comparison ? 0 : source_.line_of(at));
  }

  void close_sides() {
    if (sums_.back().is_objective()) {
      builder_.kb().add_objective(sums_.back().take_objective());
      has_given_cost_ = true;
    } else {
      operands_.push_back(sums_.back().finish(formula_));
    }
    sums_.pop_back();
  }

  // Leaves its name in `spelled_`.
  Variable spell(const NameTemplate& name) {
    name.spell(cursor_.bindings(), spelled_);
    const char* const at = place_of(name.written);
    if (spelled_.size() > max_name_bytes) {
      throw ValueError(at, fmt::format("a name is past the limit of {} bytes", max_name_bytes));
    }
    const bool is_symbol =
        !name.is_bare() || (cursor_.bindings().value_of(name.parts.front().value).is_word()
                                ? kind_of_word(spelled_) == TokenKind::name
                                : builder_.is_known(spelled_));
    if (!is_symbol) {
      throw ValueError(at, quoted_text(spelled_) + " is no symbol; use it as an index, as in x[i]");
    }
    return builder_.variable_named(spelled_, name.written);
  }

  void declare() {
    if (!declarations_) {
      const Declarations* const earlier = declarations_of(builder_.kb().symbols());
      declarations_ =
          std::make_shared<Declarations>(earlier != nullptr ? *earlier : Declarations());
    }
    declarations_->add(spelled_);
  }

  // `Distinct(A, B)` is a call if one of its names is a symbol, and else a statement about things.
  void add_distinct(const NameTemplate& name) {
    name.spell(cursor_.bindings(), spelled_);
    std::vector<std::string> names;
    for (const std::string_view index : split_indices(spelled_).indices)
      names.push_back(name_of(index));
    const auto is_symbol = [this](const std::string& one) {
      return is_known(one) || is_written(one);
    };
    if (is_known(spelled_) || std::ranges::none_of(names, is_symbol)) {
      return operands_.push_back(formula_.add_symbol(spell(name)));
    }
    std::vector<Formula::Node> items;
    items.reserve(names.size());
    for (const std::string& one : names) {
      items.push_back(formula_.add_symbol(builder_.variable_named(one, name.written)));
    }
    operands_.push_back(add_call(formula_, Call::distinct, 0, items));
  }

  bool is_known(const std::string& name) {
    return builder_.is_known(name) || builder_.kb().symbols().find(name);
  }

  // Whether the text has it as a symbol, perhaps further down.
  bool is_written(const std::string& name) {
    const auto with_bracket = [](std::string_view text) {
      return text.substr(0, stem_of(text).size() + 1);
    };
    if (written_.insert("").second) {
      for (const Step& step : program_.steps) {
        if (step.kind == Step::Kind::atom) written_.insert(name_of(step.text));
        if (step.kind != Step::Kind::name && step.kind != Step::Kind::declare) continue;
        const NameTemplate& other = program_.names[step.number];
        written_.emplace(other.parts.empty() ? other.ending : with_bracket(other.parts[0].text));
      }
    }
    return written_.contains(name) || written_.contains(std::string(with_bracket(name)));
  }

  void apply_call(const Program::CallSite& site, std::string_view name) {
    const std::span<const Formula::Node> items = std::span(operands_).subspan(first_items_.back());
    if (const auto wanted = item_count_of(site.call); wanted && *wanted != items.size()) {
      throw ValueError(place_of(name), fmt::format("{} has {} items, but takes {}",
                                                   quoted_text(name), items.size(), *wanted));
    }
    const Formula::Node node =
        add_call(formula_, site.call, cursor_.bindings().integer_of(site.bound), items);
    operands_.resize(first_items_.back());
    first_items_.pop_back();
    operands_.push_back(node);
  }

  void tell_sentence(const Step& step) {
    operands_.clear();
    builder_.set_origin(step.number, cursor_.bindings().text(), is_in_passage_);
    const std::optional<Decimal> weight = std::exchange(wish_weight_, std::nullopt);
    has_given_cost_ = has_given_cost_ || weight;
    try {
      if (!weight) return tell(builder_.kb(), std::exchange(formula_, {}), step.number);
      builder_.kb().add_wish({weight->units, weight->places}, std::exchange(formula_, {}),
                             step.number);
    } catch (const Interrupted&) {
      throw;
    } catch (const Error& error) {
      throw ValueError(place_of(step.text), error.what());  // It is past a limit.
    }
  }

  const Program& program_;
  Source& source_;
  KbBuilder& builder_;
  Cursor cursor_;
  Formula formula_;
  std::vector<Formula::Node> operands_;
  std::vector<std::size_t> first_items_;  // Of the open calls, among the operands.
  std::vector<SumBuilder> sums_;          // The open comparisons, after any objective.
  std::optional<Decimal> wish_weight_;    // Of the next sentence.
  std::string spelled_;
  std::shared_ptr<Declarations> declarations_;
  std::unordered_set<std::string> written_;  // Names, and stems with a bracket; filled when needed.
  bool is_in_passage_ = false;
  bool has_given_cost_ = false;  // Whether the statement has, which then is no passage.
};

}  // namespace

void expand(const Program& program, Source& source, KbBuilder& builder, const StepLimit& steps) {
  Expander(program, source, builder, steps).expand();
}

}  // namespace satkit
