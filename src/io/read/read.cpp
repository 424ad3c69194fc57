#include "satkit/read.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/helpers.hpp"
#include "core/text/characters.hpp"
#include "io/read/costs/costs.hpp"
#include "io/read/data/supply.hpp"
#include "io/read/notes.hpp"
#include "io/read/pasted/paste.hpp"
#include "io/read/readers.hpp"
#include "io/read/words.hpp"
#include "logic/rewrite.hpp"
#include "logic/sentence_copier.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

KB read_tokens(Source& source, std::string_view text, InputFormat format, Certainty certainty,
               const Setting& setting) {
  const Lexer lexer(source, text, dialect_of(format));
  KbBuilder builder(source, setting);
  if (certainty == Certainty::written) declare_noted_symbols(source, builder);
  if (format != InputFormat::infix) {
    for (Lexer ahead = lexer; ahead.peek().kind != TokenKind::end_of_text;)
      builder.survey(ahead.take());
    builder.end_survey();
  }
  if (certainty != Certainty::written &&
      (format == InputFormat::list || format == InputFormat::symbolic)) {
    builder.number_like_dimacs();
  }
  if (format == InputFormat::symbolic) read_clause_lines(lexer, builder, certainty);
  if (format == InputFormat::infix) read_infix(lexer, builder);
  if (format == InputFormat::sexpr) read_sexpr(lexer, builder);
  if (format == InputFormat::list) read_list(lexer, builder);
  builder.require_declared();
  if (certainty != Certainty::written) {
    builder.raise_doubts(format == InputFormat::symbolic && certainty == Certainty::guessed);
  }
  builder.kb().set_origin({});
  return std::move(builder.kb());
}

KB read_about(Source& source, std::string_view text, const Symbols& symbols,
              Supply* supply = nullptr) {
  const Setting setting{.symbols = &symbols,
                        .definitions = symbols.definitions(),
                        .supply = supply,
                        .purpose = Purpose::typed};
  return read_tokens(source, text, detect_format(source, text, setting), Certainty::chosen,
                     setting);
}

void read_queries(Source& source, const Sections& sections, Document& document) {
  for (const std::string_view text : sections.asked) {
    const KB asked = read_about(source, text, document.kb.symbols());
    if (asked.sentence_count() == 0) {
      source.fail(place_of(text),
                  sections.has_turnstile ? "no query follows '|='" : "no query follows ASK");
    }
    // It could as well be another premise.
    if (sections.has_turnstile &&
        asked.sentence(0).line != asked.sentence(asked.sentence_count() - 1).line) {
      source.warn("turnstile", place_of(text), "all lines after '|=' are read as queries");
    }
    for (std::size_t index = 0; index < asked.sentence_count(); ++index) {
      document.queries.push_back(to_string(asked.sentence(index), asked));
    }
  }
}

Document read_source(Source& source, const ReadOptions& options, const Setting& setting,
                     KB streamed = {}) {
  const std::optional<InputFormat> format = options.format;
  const std::optional<InputFormat> noted = noted_format(source);
  if (noted && format.value_or(*noted) == noted) {
    KB kb = read_tokens(source, source.text(), *noted, Certainty::written, setting);
    if (options.counting) kb.symbols().counting() = noted_counting(source, kb.symbols());
    return {std::move(kb), *noted};
  }
  if (!format) refuse_puzzle(source);
  if (format ? format == InputFormat::opb : looks_like_opb(source)) return read_opb(source);
  if (!format) refuse_foreign_text(source);
  if (format ? format == InputFormat::wcnf : looks_like_wcnf(source)) {
    return read_wcnf(source, options.joins != nullptr ? options.joins : setting.symbols);
  }
  if (format ? format == InputFormat::dimacs : looks_like_dimacs(source)) {
    return read_dimacs(source, std::move(streamed), options,
                       options.joins != nullptr ? options.joins : setting.symbols);
  }
  const bool has_turnstile = translate_pasted(source);
  const Sections sections = find_sections(source, has_turnstile);

  Document document{.format = format ? *format : detect_format(source, sections.told, setting)};
  document.kb = read_tokens(source, sections.told, document.format,
                            format ? Certainty::chosen : Certainty::guessed, setting);
  read_queries(source, sections, document);
  return document;
}

// `p cnf 0 0` and `[]` are meant; a file of nothing is most often a failed redirect.
bool states_emptiness(Source& source, InputFormat format) {
  return format == InputFormat::list || format == InputFormat::wcnf || format == InputFormat::opb ||
         (format == InputFormat::dimacs && looks_like_dimacs(source));
}

// Solvers need memory for every variable, so a few bytes must not be able to ask for gigabytes.
void refuse_sparse_numbers(const Source& source, const KB& kb) {
  constexpr std::size_t free_variables = 10'000'000;
  constexpr std::size_t variables_a_literal = 10;
  std::size_t literals = kb.literal_count();
  for (const Objective& objective : kb.objectives()) literals += objective.size();
  if (kb.variable_count() <= free_variables + variables_a_literal * literals) return;
  source.fail(nullptr, fmt::format("{} variables, nearly all unused, are past the limit of {} plus "
                                   "{} for each literal; number them without such gaps",
                                   kb.variable_count(), free_variables, variables_a_literal));
}

Document read_file(Source& source, const ReadOptions& options, const Setting& setting,
                   KB streamed = {}) {
  Document document = read_source(source, options, setting, std::move(streamed));
  const KB& kb = document.kb;
  refuse_sparse_numbers(source, kb);
  if (kb.sentence_count() == 0 && kb.passages().empty() && document.queries.empty() &&
      kb.objectives().empty() && !states_emptiness(source, document.format)) {
    source.warn("empty", nullptr, "the file has no clauses");
  }
  std::ranges::move(source.take_warnings(), std::back_inserter(document.warnings));
  return document;
}

std::string doubt_about_joining(Variable variable) {
  return fmt::format(
      "variable {} has no name here or in the KB, so the two are joined by their number; "
      "name them if they differ",
      Literal(variable).to_dimacs());
}

void warn_of_joining(const SymbolMap& map, const std::string& file, bool strict, Document& joined) {
  const std::optional<Variable> variable = map.doubtful();
  if (!variable) return;
  using enum Diagnostic::Severity;
  joined.warnings.push_back({strict ? error : warning, file, 0, 0, doubt_about_joining(*variable)});
  if (strict) throw InputError(joined.warnings.back());
}

// The KB has all this, and a `Document` promises it beside the KB too.
void copy_side_notes(Document& document) {
  const Symbols& symbols = document.kb.symbols();
  for (std::uint32_t index = 0; symbols.has_aliases() && index < symbols.numbered_count();
       ++index) {
    const std::string_view alias = symbols.alias(Variable(index));
    if (!alias.empty()) document.names.push_back({Variable(index), std::string(alias)});
  }
  document.projection = symbols.counting().projection;
  document.weights = symbols.counting().weights;
}

Document read_stream(ByteStream& stream, const ReadOptions& options, const Limits& limits) {
  Supply supply(options, limits);
  Setting setting{
      .definitions = options.definitions, .supply = &supply, .names_file = !options.with.empty()};
  Document document = [&] {
    const bool may_be_dimacs = options.format.value_or(InputFormat::dimacs) == InputFormat::dimacs;
    StreamedStart opening = may_be_dimacs ? stream_dimacs(stream, limits) : StreamedStart{Bytes()};
    Source source(stream, options.strict, limits, std::move(opening.text), opening.gap);
    return read_file(source, options, setting, std::move(opening.streamed));
  }();
  if (options.joins != nullptr && options.joins->has_aliases()) {
    Symbols trial = *options.joins;
    SymbolMap map(document.kb.symbols(), trial);
    for (const Variable variable : document.kb.symbols().in_order()) map.image_of(variable);
    warn_of_joining(map, stream.name(), options.strict, document);
  }
  setting.symbols = &document.kb.symbols();
  setting.purpose = Purpose::later_file;
  while (supply.later_count() != 0) {
    setting.definitions = setting.symbols->definitions();
    Source& source = supply.advance();
    Document other = read_file(source,
                               {.strict = options.strict,
                                .counting = options.counting,
                                .counting_is_optional = options.counting_is_optional},
                               setting);
    const std::string& name = source.name();
    SentenceCopier copier(other.kb, document.kb);
    copier.name_file(name);
    copier.copy_all(limits);
    warn_of_joining(copier.symbols(), name, options.strict, other);
    std::ranges::move(other.warnings, std::back_inserter(document.warnings));
    std::ranges::move(other.queries, std::back_inserter(document.queries));
  }
  if (!options.allows_unused) supply.require_used(document.kb.symbols());
  copy_side_notes(document);
  return document;
}

// The KB's sentences as one formula over `symbols`, which gains the names that it lacks.
Formula as_query(Source& source, const KB& kb, Symbols& symbols) {
  if (std::string objection = objection_to(kb.symbols(), symbols); !objection.empty()) {
    source.fail(nullptr, std::move(objection));
  }
  const auto is_loop = [](const Passage& passage) {
    return starts_loop(passage.text.c_str()) || starts_if(passage.text.c_str());
  };
  if (!kb.objectives().empty()) source.fail(nullptr, "a query cannot have an objective or a wish");
  if (kb.sentence_count() == 0 && std::ranges::none_of(kb.passages(), is_loop)) {
    source.fail(nullptr, "the query is empty");
  }
  if (!inherited_helpers(kb).empty()) {
    source.fail(nullptr, "a query cannot have helper variables; give the formula itself");
  }
  SymbolMap map(kb.symbols(), symbols);
  Formula query = rename_variables(to_formula(kb), [&](Variable variable) {
    if (!map.stays_apart(variable)) return map.image_of(variable);
    source.fail(nullptr,
                fmt::format("variable {} has no name, and the KB numbers its symbols differently, "
                            "so the query cannot speak of it",
                            Literal(variable).to_dimacs()));
  });
  if (const auto variable = map.doubtful())
    source.warn("unnamed", nullptr, doubt_about_joining(*variable));
  return query;
}

}  // namespace

std::string_view to_string(InputFormat format) {
  constexpr std::array names{"dimacs", "symbolic", "infix", "sexpr", "list", "wcnf", "opb"};
  return names[static_cast<std::size_t>(format)];
}

Document read_document(const std::string& path, const ReadOptions& options, const Limits& limits) {
  ByteStream stream(path, limits);
  return read_stream(stream, options, limits);
}

Document parse_document(std::string_view bytes, std::string_view name, const ReadOptions& options,
                        const Limits& limits) {
  ByteStream stream(bytes, std::string(name), limits);
  return read_stream(stream, options, limits);
}

KB read_kb(const std::string& path) { return read_document(path).kb; }

KB parse_kb(std::string_view bytes) { return parse_document(bytes).kb; }

Formula parse_formula(std::string_view text, Symbols& symbols, std::string_view name) {
  return parse_query(text, symbols, {name}).query;
}

QueryFile parse_query(std::string_view text, Symbols& symbols, const TellOptions& options) {
  const Limits none;
  ByteStream stream(text, std::string(options.name), none);
  Source source(stream, options.strict, none);
  translate_pasted(source);
  const KB read = read_about(source, source.text(), symbols);
  // Not every caller sees the warnings, and a query must not lose a part in silence.
  source.fail_on(cut_formula);
  Formula query = as_query(source, read, symbols);
  return {std::move(query), source.take_warnings()};
}

std::vector<Diagnostic> tell_text(KB& kb, std::string_view text, const TellOptions& options,
                                  const Limits& limits) {
  ByteStream stream(text, std::string(options.name), limits);
  Source source(stream, options.strict, limits);
  translate_pasted(source);
  Supply supply(options.data, limits);
  const KB told = read_about(source, source.text(), kb.symbols(), &supply);
  std::vector<Diagnostic> warnings = source.take_warnings();
  if (told.passages().empty() && told.objectives().empty()) {
    tell(kb, as_query(source, told, kb.symbols()));
  } else {
    SentenceCopier copier(told, kb);
    copier.drop_places();
    copier.copy_all();
  }
  return warnings;
}

QueryFile read_query(const std::string& path, Symbols& symbols, const ReadOptions& options,
                     const Limits& limits) {
  ByteStream stream(path, limits);
  Source source(stream, options.strict, limits);
  const Document document =
      read_source(source, options, {.symbols = &symbols, .definitions = symbols.definitions()});
  if (!document.queries.empty()) source.fail(nullptr, "a query file cannot have an ASK section");
  Formula query = as_query(source, document.kb, symbols);
  return {std::move(query), source.take_warnings()};
}

}  // namespace satkit
