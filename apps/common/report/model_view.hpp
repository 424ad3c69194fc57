#pragma once

#include <functional>
#include <string>
#include <vector>

#include "satkit/assignment.hpp"
#include "satkit/symbols.hpp"

namespace satkit::app {

/// What `--show` and `--board` ask for.
struct ViewOptions {
  std::vector<std::string> patterns;
  std::vector<std::string> boards;

  bool is_empty() const { return patterns.empty() && boards.empty(); }
};

/// The part of a model that the user wants to see.
class ModelView {
 public:
  /// Throws `Error` for a pattern that fits no symbol, or no board.
  ModelView(const Symbols& symbols, const ViewOptions& options);

  /// A line for each pattern, then the boards.
  std::string text(const Assignment& model) const;
  /// The boards, with `X` for true, `.` for false and `?` for what is open.
  std::string boards_of_facts(const Assignment& facts) const;
  /// The boards, with two decimals. A cell of several values has the likeliest. A probability below
  /// 0 is unknown.
  std::string boards_of_chances(const std::function<double(Variable)>& probability_of) const;
  /// The symbols that fit some pattern or are on a board; all, if there is neither.
  std::vector<Variable> variables() const;
  /// The true symbols that fit some pattern.
  std::vector<std::string> shown(const Assignment& model) const;
  /// Those that fit some pattern; all, if there is no pattern.
  std::vector<Literal> shown(std::vector<Literal> facts) const;

 private:
  struct Named {
    Variable variable;
    std::string text;
  };
  struct Board {
    std::vector<std::string> rows;
    std::vector<std::string> columns;
    std::vector<std::vector<Named>> cells;  // Row by row: its symbols, and what each would show.
    bool has_headings = false;
  };

  std::vector<Variable> fitting() const;
  static Board board_of(const Symbols& symbols, const std::string& pattern);
  static std::vector<std::string> true_texts(const std::vector<Named>& all,
                                             const Assignment& model);
  using CellText = std::function<std::string(const std::vector<Named>&)>;
  static std::string draw(const Board& board, const CellText& text_of);
  std::string draw_all(const CellText& text_of) const;

  const Symbols* symbols_;
  std::vector<std::vector<Named>> lines_;
  std::vector<Board> boards_;
};

/// Sorts as `name` would with its numbers padded, so that Q_2 comes before Q_10.
std::string natural_key(const std::string& name);

}  // namespace satkit::app
