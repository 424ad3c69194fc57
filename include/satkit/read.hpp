#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "satkit/count.hpp"
#include "satkit/error.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

enum class InputFormat { dimacs, symbolic, infix, sexpr, list, wcnf, opb };

std::string_view to_string(InputFormat format);

/// A value for a `given`, or in place of the one that a file's `let` gives: `{"n", "20"}`.
struct Let {
  std::string name;
  std::string value;
};

/// A table, a DIMACS graph or a grid, as its `given` says. "-" is standard input.
struct DataFile {
  std::string path;
  bool has_no_header = false;  ///< The first row of a table is data.
};

/// Text is read as a table's cell is: "7" is an integer, "9.99" a decimal, and "007" a word.
using Cell = std::variant<std::int64_t, std::string>;
/// A list; or for a `given` with one column, a set.
using DataList = std::vector<Cell>;

/// A set of tuples, or the rows of a grid.
struct DataRows {
  std::vector<DataList> rows;
  /// If it is empty, the rows have just the columns of the `given`, in its order.
  std::vector<std::string> columns;
};

/// What a `given` asks for: `{"staff", DataFile{"staff.csv"}}` or `{"days", Cell(14)}`.
struct Data {
  std::string name;
  std::variant<DataFile, Cell, DataList, DataRows> value;
};

struct ReadOptions {
  std::optional<InputFormat> format;  ///< Without it, content decides.
  bool strict = false;                ///< Throw the first warning as an error.
  /// Heed the comments of a DIMACS file that say what to count, such as `c p show`, and keep them
  /// in the KB as its `symbols().counting()`.
  bool counting = false;
  /// A name that no file sets is an error.
  std::vector<Let> lets;
  /// Files whose sentences are added. Each sees the earlier `let` names, and has its own format.
  std::vector<std::string> with;
  /// The `let` names of another KB, for the text to see: its `symbols().definitions()`.
  std::shared_ptr<const Definitions> definitions;
  /// With `counting`, a fault in those comments is a warning, and all of them are passed over.
  bool counting_is_optional = false;
  /// Those of a KB that the file is to join. Its DIMACS names are then checked as for `with`.
  const Symbols* joins = nullptr;
  /// A name that no file has as a `given` is an error. Of two with one name, the later holds.
  std::vector<Data> data;
  /// Allows `lets` and `data` that no file asks for.
  bool allows_unused = false;
};

/// A name that a comment gives to a DIMACS variable, as in `c 1 Root`.
struct VariableName {
  Variable variable;
  std::string name;
};

/// All that a file holds.
struct Document {
  KB kb;
  InputFormat format = InputFormat::dimacs;
  std::vector<Diagnostic> warnings;
  /// Those of an ASK section. Symbols that only they use are not in `kb`, so they are kept as text
  /// for `parse_formula`.
  std::vector<std::string> queries;
  /// By ascending variable; no variable or name comes twice. The symbols keep their numbers.
  std::vector<VariableName> names;
  /// With `ReadOptions::counting`, the same as in the KB's `symbols().counting()`.
  std::optional<std::vector<Variable>> projection;
  std::optional<std::vector<LiteralWeight>> weights;
};

// All of these throw `InputError` for bad input, and `Interrupted` when the limits are reached.

/// Reads a file, or standard input for "-", in any format, encoding and compression.
Document read_document(const std::string& path, const ReadOptions& options = {},
                       const Limits& limits = {});
/// The same for bytes in memory; `name` stands for the file in messages.
Document parse_document(std::string_view bytes, std::string_view name = "<text>",
                        const ReadOptions& options = {}, const Limits& limits = {});

/// The KB alone, without the warnings.
KB read_kb(const std::string& path);
KB parse_kb(std::string_view bytes);

/// One formula, or a plain clause such as "3 -7". New names are added to `symbols`.
Formula parse_formula(std::string_view text, Symbols& symbols, std::string_view name = "<text>");

struct TellOptions {
  std::string_view name = "<text>";  ///< Stands for the file in messages.
  bool strict = false;               ///< Throw the first warning as an error, and add nothing.
  std::span<const Data> data;        ///< For any `given` of the text.
};

/// Adds a formula as one sentence, or statements with loops and `let` as their sentences. They
/// have no line. Returns the warnings.
std::vector<Diagnostic> tell_text(KB& kb, std::string_view text, const TellOptions& options = {},
                                  const Limits& limits = {});

/// A file, or a text, read as one query.
struct QueryFile {
  Formula query;  ///< The conjunction of its sentences.
  std::vector<Diagnostic> warnings;
};

/// As `parse_formula`, with the warnings.
QueryFile parse_query(std::string_view text, Symbols& symbols, const TellOptions& options = {});

/// Reads a query about a KB with these symbols, to which new names are added. An empty query is
/// an error.
QueryFile read_query(const std::string& path, Symbols& symbols, const ReadOptions& options = {},
                     const Limits& limits = {});

}  // namespace satkit
