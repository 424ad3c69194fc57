#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "satkit/kb.hpp"
#include "satkit/solve.hpp"

namespace satkit::portfolio {

/// What a formula looks like, as far as the choice of an engine goes.
enum class Structure {
  /// Clauses of one length, spread evenly over the variables.
  random,
  /// Small, with hardly a binary clause and no parity constraints, as in Ramsey theory.
  combinatorial,
  /// All the rest: circuits, plans, puzzles.
  structured,
};

Structure structure_of(const KB& kb);
std::string_view describe(Structure structure);

/// Counted work, scaled so that a unit of any engine's takes roughly a nanosecond.
using Effort = std::uint64_t;

/// Told on the calling thread of each piece of work that an engine has just done. May be empty.
using Ledger = std::function<void(EngineKind, Effort)>;

/// The engines that take turns. Parity does so as clause learning with Gauss-Jordan propagation.
inline constexpr std::array searching_engines{EngineKind::cdcl, EngineKind::lookahead,
                                              EngineKind::local, EngineKind::parity};

template <typename Value>
struct PerEngine {
  Value cdcl{};
  Value lookahead{};
  Value local{};
  Value parity{};

  Value& operator[](EngineKind engine) { return this->*member(engine); }
  const Value& operator[](EngineKind engine) const { return this->*member(engine); }

  static constexpr Value PerEngine::* member(EngineKind engine) {
    if (engine == EngineKind::cdcl) return &PerEngine::cdcl;
    if (engine == EngineKind::parity) return &PerEngine::parity;
    return engine == EngineKind::lookahead ? &PerEngine::lookahead : &PerEngine::local;
  }
};

/// Which engine one thread runs next, and for how long. It reads no clock, so runs repeat.
class TurnSchedule {
 public:
  struct Turn {
    EngineKind engine;
    Effort budget;
  };

  /// For one engine alone.
  explicit TurnSchedule(EngineKind engine);
  TurnSchedule(const KB& kb, Structure structure, unsigned thread, unsigned thread_count);

  bool includes(EngineKind engine) const { return shares_[engine] > 0; }
  /// From now on; 0 ends the engine's turns.
  void set_share(EngineKind engine, double share);
  Turn next() const;
  /// `refuted_share` is how much of its tree look-ahead believes it has done.
  void record(EngineKind engine, Effort effort, double refuted_share);
  Effort spent(EngineKind engine) const { return spent_[engine]; }
  Effort spent() const { return spent_.cdcl + spent_.lookahead + spent_.local + spent_.parity; }

 private:
  void follow_lookahead(double refuted_share);

  PerEngine<double> shares_;
  PerEngine<Effort> spent_;
  // Waldspurger's stride scheduling: the effort of each turn over the share at the time, summed.
  PerEngine<double> passes_;
  double later_local_share_ = 0;
  bool is_alone_ = false;
  bool follows_lookahead_ = false;
};

}  // namespace satkit::portfolio
