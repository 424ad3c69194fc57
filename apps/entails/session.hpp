#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/report/verdicts.hpp"
#include "entails/command.hpp"
#include "satkit/reasoner.hpp"

namespace satkit::app {

/// The answer to one command: text, or JSON if that is the format.
struct Reply {
  std::string headline;
  std::vector<std::string> items;
  JsonObject json;
};

/// A command's line, in parts.
struct Request {
  std::string_view command;
  std::string_view argument;
};

/// The commands of the shell. One that throws has changed nothing.
class Session {
 public:
  Session(KB kb, const EntailsCommand& command);

  Reply execute(const Request& request, const Limits& limits);
  bool is_over() const { return is_over_; }
  /// Whether the KB may hold a sentence that was told and is in no file.
  bool has_unsaved() const {
    return was_told_ && (kb().sentence_count() != 0 || !kb().objectives().empty());
  }
  /// Those of the commands since the last call.
  std::vector<Diagnostic> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  using Handler = Reply (Session::*)(const std::string&, const Limits&);
  struct Command {
    std::string_view name;
    std::string_view argument;  // Empty if it takes none; in brackets if it may be left out.
    std::string_view help;
    Handler handler;
  };
  static std::span<const Command> commands();

  Reply tell(const std::string& sentence, const Limits&);
  Reply ask(const std::string& query, const Limits& limits);
  Reply why(const std::string& query, const Limits& limits);
  Reply facts(const std::string&, const Limits& limits);
  Reply model(const std::string&, const Limits& limits);
  Reply best(const std::string&, const Limits& limits);
  Reply count(const std::string&, const Limits& limits);
  Reply probability(const std::string& query, const Limits& limits);
  Reply sample(const std::string& seed, const Limits& limits);
  Reply retract(const std::string& which, const Limits&);
  Reply list(const std::string&, const Limits&);
  Reply load(const std::string& path, const Limits& limits);
  Reply data(const std::string& pair, const Limits&);
  Reply save(const std::string& path, const Limits&);
  Reply clear(const std::string&, const Limits&);
  Reply help(const std::string&, const Limits&);
  Reply quit(const std::string&, const Limits&);

  Reply judge(const std::string& text, bool explain, const Limits& limits);
  Reply reply_with(const Result& result);
  void note_objectives_passed_over();
  void warn(std::string cause);
  Reply changed(std::string headline);
  std::vector<std::string> numbered_lines(std::span<const std::size_t> indices) const;
  void add_reason(Reply& reply, const Reason& reason) const;
  std::size_t index_of(const std::string& which) const;
  const KB& kb() const { return reasoner_.kb(); }
  bool is_json() const { return report_.is_json(); }

  const Report& report_;
  const InputOptions& input_;
  std::vector<Data> data_;  // For the `given`s that are loaded or told.
  ReasonerOptions options_;
  Reasoner reasoner_;
  std::optional<CheckedModels> worlds_;  // Made anew whenever the KB changes.
  std::vector<Diagnostic> warnings_;
  bool is_over_ = false;
  bool has_noted_objectives_ = false;
  bool was_told_ = false;  // Since the last `save` or `clear`.
};

}  // namespace satkit::app
