#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/keyed_sort.hpp"

namespace satkit::cdcl {

/// Makes a learnt clause shorter without adding a level to it. Minimising drops the literals that
/// the others imply (Sörensson and Biere). Shrinking replaces all literals of one level by a single
/// one that implies them (Feng and Bacchus; Fleury and Biere).
class Minimizer {
 public:
  Minimizer(Database& database, bool minimizes, bool shrinks)
      : database_(database), trail_(database.trail), minimizes_(minimizes), shrinks_(shrinks) {}

  /// `clause` is false, and its first literal alone has the highest level. The rest end up sorted
  /// by falling level.
  void shorten(std::vector<Literal>& clause);

 private:
  enum class Mark : std::uint8_t { none, implied, needed };
  struct Note {
    Mark mark = Mark::none;
    bool is_open = false;  // In the block that is being shrunk.
  };
  struct LevelNote {
    std::uint32_t count = 0;
    std::uint32_t first_position = UINT32_MAX;
  };

  void take_in(std::span<const Literal> literals);
  void set_mark(Literal literal, Mark mark);
  void minimize_block(std::span<const Literal> block, std::vector<Literal>& clause);
  bool is_implied(Literal literal, int depth);
  bool causes_are_implied(Literal literal, int depth);
  std::optional<Literal> shrink_block(std::span<const Literal> block);
  std::optional<Literal> find_block_uip(Level level, std::uint32_t last_position);
  void open(Literal literal);

  Database& database_;
  const Trail& trail_;
  bool minimizes_;
  bool shrinks_;
  PerVariable<Note> notes_;
  std::vector<LevelNote> levels_;
  std::vector<Variable> marked_;
  std::vector<Literal> opened_;
  std::vector<Literal> sorted_;
  KeyedSort sort_;
};

}  // namespace satkit::cdcl
