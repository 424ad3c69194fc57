// Graphs in the format of the DIMACS colouring and clique challenge.

#include <algorithm>
#include <cstdint>
#include <vector>

#include <fmt/format.h>

#include "core/text/strings.hpp"
#include "io/read/data/data_reader.hpp"
#include "io/read/lines.hpp"
#include "io/read/source.hpp"

namespace satkit {
namespace {

bool is_graph_comment(const char* line) {
  const char first = *skip_blanks(line);
  return to_lower(first) == 'c' || first == '%' || first == '#' || is_line_end(first);
}

class GraphReader {
 public:
  GraphReader(std::string_view text, std::size_t width, DataReader& reader)
      : text_(text), width_(width), reader_(reader) {}

  void read() {
    for (const char* line = place_of(text_); *line != '\0'; line = next_line(line)) {
      reader_.pace(64, ++line_);
      if (is_graph_comment(line)) continue;
      at_ = line;
      const std::string_view kind = take_word(at_);
      if (is_word(kind, "p") && header_line_ == 0) {
        read_header();
      } else if (is_word(kind, "e")) {
        read_edge();
      } else if (!is_listed_word(kind, "n d v x")) {  // Of the nodes' weights and places.
        reader_.fail(line_, "a graph has one 'p' line, and then edges such as 'e 1 2'");
      }
    }
    // Many published files count each edge in both directions, or list it so.
    if (edge_count_ != stated_edges_ && 2 * edge_count_ != stated_edges_ &&
        edge_count_ != 2 * stated_edges_) {
      reader_.warn(header_line_, fmt::format("the header has {} edges, but the file {}",
                                             stated_edges_, edge_count_));
    }
  }

 private:
  void read_header() {
    header_line_ = line_;
    take_word(at_);
    node_count_ = take_number("the number of nodes");
    stated_edges_ = take_number("the number of edges");
    if (width_ > 3) reader_.fail(line_, "a graph gives nodes, edges, or edges with their weights");
    const auto lines = static_cast<std::size_t>(std::ranges::count(text_, '\n'));
    reader_.start(ValueSet::Kind::set, width_, width_ == 1 ? node_count_ : lines);
    for (std::size_t node = 1; width_ == 1 && node <= node_count_; ++node) {
      reader_.add_row({{Value(static_cast<std::int64_t>(node))}}, line_);
    }
  }

  void read_edge() {
    ++edge_count_;
    row_.clear();
    for (int end = 0; end < 2; ++end) {
      const std::size_t node = take_number("a node's number");
      if (node == 0 || node > node_count_) {
        reader_.fail(line_, fmt::format("node {} is not within 1..{}", node, node_count_));
      }
      row_.emplace_back(static_cast<std::int64_t>(node));
    }
    const std::string_view weight = take_word(at_);
    if (!word_at(at_).empty()) reader_.fail(line_, "an edge has two nodes, and perhaps a weight");
    if (width_ == 3) {
      if (weight.empty()) reader_.fail(line_, "this edge has no weight for the third column");
      row_.push_back(reader_.value_of(weight, line_));
    }
    if (width_ > 1) reader_.add_row(row_, line_);
  }

  std::size_t take_number(std::string_view what) {
    const std::string_view word = take_word(at_);
    if (const auto number = parse_number<std::uint32_t>(word)) return *number;
    reader_.fail(line_,
                 fmt::format("{} is needed, but {}", what,
                             word.empty() ? "the line ends" : "there is " + quoted_text(word)));
  }

  std::string_view text_;
  std::size_t width_;
  DataReader& reader_;
  const char* at_ = nullptr;
  std::size_t line_ = 0;
  std::size_t header_line_ = 0;
  std::size_t node_count_ = 0;
  std::size_t stated_edges_ = 0;
  std::size_t edge_count_ = 0;
  std::vector<Value> row_;
};

}  // namespace

bool is_dimacs_graph(std::string_view text) {
  const char* at = place_of(text);
  while (*at != '\0' && is_graph_comment(at)) at = next_line(at);
  return is_word(take_word(at), "p") && is_listed_word(take_word(at), "edge edges col") &&
         is_digits(take_word(at));
}

void read_graph(std::string_view text, const Given& given, DataReader& reader) {
  GraphReader(text, given.width(), reader).read();
}

}  // namespace satkit
