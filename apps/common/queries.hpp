#pragma once

#include <string>
#include <vector>

#include "common/input.hpp"

namespace satkit::app {

struct QueryOptions {
  InputOptions input;  ///< Its files are the KB and perhaps a query.
  std::vector<std::string> asked;
};

/// Adds the files and the input's options, `--ask`, `--tell` and `--assume`.
void add_query_options(CommandLine& command_line, QueryOptions& options);

struct Query {
  std::string text;  ///< As typed; a file's is spelled out.
  Formula formula;
};

Query query_for(Variable symbol, const Symbols& symbols);
/// The symbols that a query stands for if it is a pattern, and else none. Throws `Error` for a
/// pattern that fits nothing.
std::vector<Variable> symbols_of_pattern(const std::string& text, const Symbols& symbols);

/// A KB with what is asked of it.
struct Inquiry {
  /// Its KB has all that was told, and the queries' symbols too.
  Document document;
  /// Those of an ASK section, then the query file's, then those of `--ask`.
  std::vector<Query> queries;
  /// How many of the KB's symbols only the queries have. They come last.
  std::size_t symbols_only_asked = 0;
};

/// What to say of a query's symbol that is not among the first `known_count`.
std::string unknown_symbol_warning(const std::string& name, const Symbols& symbols,
                                   std::size_t known_count);

/// Warns of a query symbol that the KB lacks.
Inquiry load_inquiry(const QueryOptions& options, bool is_quiet, const Limits& limits);

/// Throws `Error`, with the advice, if the KB has too many symbols for a truth table.
void refuse_oversize_table(const KB& kb, std::string_view advice);

}  // namespace satkit::app
