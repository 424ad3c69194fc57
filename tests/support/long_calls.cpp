#include "support/long_calls.hpp"

#include <chrono>
#include <ctime>
#include <thread>

#include <fmt/format.h>

#include "satkit/count.hpp"
#include "satkit/dpll.hpp"
#include "satkit/generate.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/proof.hpp"
#include "satkit/read.hpp"
#include "satkit/reasoner.hpp"
#include "satkit/resolution.hpp"
#include "satkit/solve.hpp"
#include "satkit/truth_table.hpp"
#include "satkit/walksat.hpp"
#include "satkit/write.hpp"

namespace satkit::test {
namespace {

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

bool is_unknown(const Result& result) { return result.status == Status::unknown; }

template <typename Change>
KB with_each_literal(const KB& kb, Change change) {
  KB changed;
  for (const ClauseView clause : kb) {
    Clause other;
    for (const Literal literal : clause) other.add(change(literal, other.size()));
    changed.add_clause(other);
  }
  return changed;
}

}  // namespace

LongCalls::LongCalls(std::uint64_t clause_count)
    : hard_(to_kb(random_sat({clause_count * 2 / 9, clause_count, 3, 1}))),
      narrow_(to_kb(random_sat({max_truth_table_symbols, clause_count / 4, 20, 1}))),
      horn_(with_each_literal(hard_,
                              [](Literal literal, std::size_t position) {
                                return Literal(literal.variable(), position == 0);
                              })),
      sparse_(hard_),
      formula_(to_formula(hard_)),
      text_(to_text(hard_, InputFormat::dimacs)) {
  for (std::uint32_t index = 0; index < hard_.variable_count(); index += 3) {
    horn_.add_clause(Clause{Literal(Variable(index))});
  }
  sparse_.add_clause(Clause{Literal(Variable(static_cast<std::uint32_t>(9 * clause_count)))});
  folder_.write("proof", std::string_view(text_).substr(text_.find('\n')));
  folder_.write("infix", to_text(hard_, InputFormat::infix));
}

std::vector<LongCalls::Call> LongCalls::all() const {
  std::vector<Call> calls{{"count_models", [this](const Limits& limits) {
                             return !count_models(hard_, {}, limits).count;
                           }}};
  calls.push_back({"probability", [this](const Limits& limits) {
                     return probability(hard_, Formula(hard_[0][0]), {}, limits).status ==
                            Status::unknown;
                   }});
  add_throwing_calls(calls);
  add_textbook_calls(calls);
  add_engine_calls(calls);
  add_reasoner_calls(calls);
  return calls;
}

void LongCalls::add_throwing_calls(std::vector<Call>& calls) const {
  const auto add = [&](const std::string& name, auto work) {
    const auto run = [work](const Limits& limits) {
      work(limits);
      return false;
    };
    calls.push_back({name, run, false});
  };
  add("parse_document", [this](const Limits& limits) { parse_document(text_, "", {}, limits); });
  add("read_document",
      [this](const Limits& limits) { read_document(folder_.path("infix"), {}, limits); });
  add("read_query", [this](const Limits& limits) {
    Symbols symbols;
    read_query(folder_.path("infix"), symbols, {}, limits);
  });
  add("tell_text", [this](const Limits& limits) {
    KB kb;
    tell_text(kb, fmt::format("for i in 1..{}: p[i] | p[i+1] | ~q[i]", hard_.clause_count()), {},
              limits);
  });
  add("to_cnf", [this](const Limits& limits) { to_cnf(formula_, limits); });
  add("to_dnf", [this](const Limits& limits) {
    try {
      to_dnf(formula_, limits);
    } catch (const TooLarge&) {
      return;
    }
  });
  add("check_proof", [this](const Limits& limits) {
    check_proof(hard_, folder_.path("proof"), {.every_step = true}, limits);
  });
  add("split_into_cubes", [this](const Limits& limits) { split_into_cubes(hard_, 1000, limits); });
}

void LongCalls::add_textbook_calls(std::vector<Call>& calls) const {
  const auto visit = [](const Assignment&) { return true; };
  calls.insert(
      calls.end(),
      {{"tt_entails",
        [this](const Limits& limits) {
          return tt_entails(narrow_, Formula(narrow_[0][0]), {}, limits).verdict ==
                 Verdict::unknown;
        }},
       {"tt_count", [this](const Limits& limits) { return !tt_count(narrow_, {}, limits); }},
       {"dpll", [this](const Limits& limits) { return is_unknown(dpll(hard_, {}, limits)); }},
       {"dpll moms",
        [this](const Limits& limits) {
          return is_unknown(
              dpll(hard_, {.pure_symbol = true, .branching = Branching::moms}, limits));
        }},
       {"for_each_model",
        [this, visit](const Limits& limits) {
          return !for_each_model(hard_, visit, {}, limits).complete;
        }},
       {"resolution",
        [this](const Limits& limits) { return is_unknown(resolution(hard_, {}, limits)); }},
       {"elimination",
        [this](const Limits& limits) { return is_unknown(elimination(hard_, {}, limits)); }},
       {"forward_chaining",
        [this](const Limits& limits) { return is_unknown(forward_chaining(horn_, {}, limits)); },
        false}});
}

void LongCalls::add_engine_calls(std::vector<Call>& calls) const {
  using enum WalkStrategy;
  for (const WalkStrategy strategy : {automatic, aima, gsat, freebie, ddfw}) {
    calls.push_back(
        {"walksat " + std::string(to_string(strategy)), [this, strategy](const Limits& limits) {
           return is_unknown(walksat(hard_, {.strategy = strategy}, limits));
         }});
  }

  for (const EngineKind engine :
       {EngineKind::cdcl, EngineKind::lookahead, EngineKind::local, EngineKind::cardinality,
        EngineKind::parity, EngineKind::symmetry}) {
    calls.push_back(
        {"solve " + std::string(to_string(engine)), [this, engine](const Limits& limits) {
           return is_unknown(solve(hard_, {engine}, limits));
         }});
  }
  calls.insert(
      calls.end(),
      {{"solve", [this](const Limits& limits) { return is_unknown(solve(hard_, {}, limits)); }},
       {"solve sparse",
        [this](const Limits& limits) { return is_unknown(solve(sparse_, {}, limits)); }},
       {"walksat sparse",
        [this](const Limits& limits) { return is_unknown(walksat(sparse_, {}, limits)); }},
       {"Solver", [this](const Limits& limits) {
          Solver solver;
          solver.add_clauses(hard_, limits);
          return solver.solve({}, limits) == Status::unknown;
        }}});
}

void LongCalls::add_reasoner_calls(std::vector<Call>& calls) const {
  const auto add = [&](const std::string& name, auto gives_up) {
    calls.push_back({"Reasoner " + name, [this, gives_up](const Limits& limits) {
                       Reasoner reasoner(hard_);
                       return gives_up(reasoner, limits);
                     }});
  };
  add("ask", [](Reasoner& reasoner, const Limits& limits) {
    return reasoner.ask("1", limits).verdict == Verdict::unknown;
  });
  add("why query", [](Reasoner& reasoner, const Limits& limits) {
    return reasoner.why("1", limits).verdict == Verdict::unknown;
  });
  add("why",
      [](Reasoner& reasoner, const Limits& limits) { return is_unknown(reasoner.why(limits)); });
  add("model",
      [](Reasoner& reasoner, const Limits& limits) { return is_unknown(reasoner.model(limits)); });
  add("facts",
      [](Reasoner& reasoner, const Limits& limits) { return !reasoner.facts(limits).complete; });
  add("count",
      [](Reasoner& reasoner, const Limits& limits) { return !reasoner.count(limits).count; });
}

LongCalls::Stop LongCalls::stop_after(const Call& call, double seconds) {
  const double start = processor_seconds();
  double asked_at = start;
  Limits limits;
  std::stop_source stop;
  std::jthread timer;
  if (seconds == 0) {
    limits.deadline = Limits::Clock::now();
  } else {
    timer = std::jthread([&] {
      while (!stop.stop_requested() && processor_seconds() < start + seconds) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
      asked_at = processor_seconds();
      stop.request_stop();
    });
    limits.stop = stop.get_token();
  }
  bool gave_up = false;
  try {
    gave_up = call.run(limits);
  } catch (const Interrupted&) {
    gave_up = true;
  }
  stop.request_stop();
  if (timer.joinable()) timer.join();
  return {gave_up, processor_seconds() - asked_at};
}

}  // namespace satkit::test
