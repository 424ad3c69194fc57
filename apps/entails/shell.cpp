#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

#include <fmt/format.h>
#include <fmt/ranges.h>

#ifdef SATKIT_HAS_LIBEDIT
#include <histedit.h>
#endif

#include "common/console.hpp"
#include "common/signals.hpp"
#include "core/text/strings.hpp"
#include "entails/command.hpp"
#include "entails/session.hpp"
#include "io/bytes/descriptor.hpp"
#include "satkit/limits.hpp"

namespace satkit::app {
namespace {

/// Lets a signal end one command of the shell, or the wait for a line. Unlike `supervise`
/// it never ends the process, which would lose all that was told.
class Interrupts {
 public:
  Interrupts() {
    // The signals must go to this thread, to end its wait for a line.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    thread_ = std::thread([this] { relay(); });
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    SignalRelay::catch_signals(SignalRelay::SystemCalls::fail);
  }

  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts() {
    SignalRelay::release_signals();
    is_over_ = true;
    SignalRelay::wake();
    thread_.join();
  }

  /// Runs `work` with limits that the timeout and the signals reach, and shows its progress.
  void run(std::optional<double> timeout, const std::function<void(const Limits&)>& work) {
    Limits limits = timeout ? Limits::after(std::chrono::duration<double>(*timeout)) : Limits();
    {
      const std::scoped_lock lock(mutex_);
      stop_ = {};
      limits.stop = stop_.get_token();
      next_status_ = Limits::Clock::now() + std::chrono::seconds(1);
    }
    if (isatty(STDERR_FILENO) != 0) limits.on_progress = std::bind_front(&Interrupts::show, this);
    work(limits);
    clear_status();
  }

 private:
  void relay() {
    while (!is_over_) {
      if (!relay_.wait(std::chrono::hours(1))) continue;
      const std::scoped_lock lock(mutex_);
      stop_.request_stop();
    }
  }

  void show(const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (progress.unit.empty() || Limits::Clock::now() < next_status_) return;
    next_status_ = Limits::Clock::now() + std::chrono::milliseconds(200);
    show_status(fmt::format("{} {}", progress.count, progress.unit));
  }

  SignalRelay relay_;
  std::atomic<bool> is_over_ = false;
  std::mutex mutex_;
  std::stop_source stop_;
  Limits::Clock::time_point next_status_;
  std::thread thread_;
};

constexpr const char* prompt = "entails> ";

// The next line, which is empty if a signal cut it off; nothing at the end of the input.
std::optional<std::string> read_plain_line(bool prompts) {
  if (prompts) {
    write(prompt);
    flush_output();
  }
  std::string line;
  for (int byte = std::getchar(); byte != EOF; byte = std::getchar()) {
    if (byte == '\n') return line;
    line += static_cast<char>(byte);
  }
  if (std::ferror(stdin) == 0) return line.empty() ? std::nullopt : std::optional(line);
  if (errno != EINTR)
    throw Error(std::string("cannot read standard input: ") + std::strerror(errno));
  std::clearerr(stdin);
  if (prompts) print_line("");
  return "";
}

#ifdef SATKIT_HAS_LIBEDIT
// The same for a terminal, with editing and history.
class LineEditor {
 public:
  LineEditor() {
    std::setlocale(LC_CTYPE, "");  // So that signs such as ¬ can be typed.
    editor_.reset(el_init("entails", stdin, stdout, stderr));
    if (!editor_ || !history_) throw Error("cannot start the line editor");
    HistEvent event;
    history(history_.get(), &event, H_SETSIZE, 1000);
    history(history_.get(), &event, H_SETUNIQUE, 1);
    el_set(editor_.get(), EL_HIST, history, history_.get());
    el_set(editor_.get(), EL_PROMPT, +[](EditLine*) { return prompt; });
    el_set(editor_.get(), EL_EDITOR, "emacs");
    el_set(editor_.get(), EL_SIGNAL, 1);
    el_source(editor_.get(), nullptr);
  }

  std::optional<std::string> next() {
    int length = 0;
    const char* const line = el_gets(editor_.get(), &length);
    if (line == nullptr) {
      const bool was_interrupted = length < 0 && errno == EINTR;
      print_line("");
      return was_interrupted ? std::optional<std::string>("") : std::nullopt;
    }
    HistEvent event;
    if (length > 1) history(history_.get(), &event, H_ENTER, line);
    return line;
  }

 private:
  std::unique_ptr<History, void (*)(History*)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_{nullptr, el_end};
};
#endif

// The command is the leading word, so that `ask(a | b)` and `tell~a` are understood.
Request split_request(std::string_view line) {
  const std::size_t end = std::min(line.find_first_of(" \t(~!\"", 1), line.size());
  return {line.substr(0, end), trimmed(line.substr(end))};
}

KB initial_kb(const EntailsCommand& command, const Limits& limits) {
  const InputOptions& input = command.queries.input;
  if (!input.files.empty()) return load(input, limits).kb;
  refuse_if(!input.read.with.empty() || !input.lets.empty(), "--with and --let need a first file");
  KB kb;
  add_told(kb, input, limits);
  return kb;
}

class Shell {
 public:
  Shell(const EntailsCommand& command, KB kb)
      : report_(command.report), session_(std::move(kb), command) {}

  bool is_terminal() const { return is_terminal_; }
  bool is_over() const { return session_.is_over(); }
  Exit exit_status() const { return has_failed_ && !is_terminal_ ? Exit::error : Exit::success; }

  void answer(std::string_view line, const Limits& limits) {
    ++line_number_;
    const std::string_view text = trimmed(line);
    if (text.empty() || text.starts_with('#')) return;
    const Request request = split_request(text);
    const Reply reply = reply_to(request, line, limits);
    // A signal ends a `save` that waits for a pipe, but must not cut an answer.
    SignalRelay::catch_signals(SignalRelay::SystemCalls::resume);
    for (const Diagnostic& warning : session_.take_warnings()) complain(warning);
    if (!is_over()) print(reply);
    SignalRelay::catch_signals(SignalRelay::SystemCalls::fail);
  }

  // Asking whether to leave would hang a script at a terminal, and a hang-up leaves nobody to ask.
  void rescue_unsaved() {
    if (!is_terminal_ || !session_.has_unsaved()) return;
    constexpr std::string_view ending = ".kb";
    try {
      std::string path = std::filesystem::temp_directory_path() / "entails-XXXXXX" += ending;
      if (!Descriptor(mkstemps(path.data(), ending.size())))
        fail_with_errno("cannot write " + path);
      session_.execute({"save", path}, {});
      print_message(fmt::format("There were unsaved sentences; 'load {}' brings them back.", path));
    } catch (const std::exception& error) {
      print_message(
          fmt::format("There were unsaved sentences, and they are lost: {}", error.what()));
    }
  }

 private:
  Reply reply_to(const Request& request, std::string_view line, const Limits& limits) {
    try {
      return session_.execute(request, limits);
    } catch (const InputError& error) {
      Diagnostic diagnostic = error.diagnostic();
      if (diagnostic.file != TellOptions().name) return fail(diagnostic);
      diagnostic.file.clear();
      if (diagnostic.column != 0) {
        diagnostic.column += static_cast<std::size_t>(request.argument.data() - line.data());
      }
      return fail(diagnostic);
    } catch (const Error& error) {
      return fail({.cause = error.what()});
    }
  }

  Reply fail(const Diagnostic& diagnostic) {
    has_failed_ = true;
    complain(diagnostic);
    if (is_terminal_ && !report_.is_json()) return {};
    return {labelled("error", diagnostic.cause), {}, JsonObject().add("error", diagnostic.cause)};
  }

  // A diagnostic without a file is about the line that was typed.
  void complain(Diagnostic diagnostic) const {
    if (diagnostic.file.empty()) {
      diagnostic.file = "<stdin>";
      diagnostic.line = line_number_;
    }
    print_message(to_string(diagnostic));
  }

  void print(const Reply& reply) const {
    if (report_.is_json()) {
      print_line(reply.json.text());
    } else if (!reply.items.empty()) {
      print_line(fmt::format("{}:{}{}", reply.headline, is_terminal_ ? "\n  " : " ",
                             fmt::join(reply.items, is_terminal_ ? "\n  " : "; ")));
    } else if (!reply.headline.empty()) {
      print_line(reply.headline);
    }
    flush_output();
  }

  const Report& report_;
  Session session_;
  bool is_terminal_ = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0;
  std::size_t line_number_ = 0;
  bool has_failed_ = false;
};

void converse(Shell& shell, Interrupts& interrupts, std::optional<double> timeout) {
  std::function next_line = [&shell] { return read_plain_line(shell.is_terminal()); };
#ifdef SATKIT_HAS_LIBEDIT
  std::optional<LineEditor> editor;
  if (shell.is_terminal()) next_line = std::bind_front(&LineEditor::next, &editor.emplace());
#endif
  while (!shell.is_over() &&
         std::ranges::none_of(std::array{SIGINT, SIGTERM, SIGHUP}, SignalRelay::has_come)) {
    const std::optional<std::string> line = next_line();
    if (!line) break;
    interrupts.run(timeout, [&](const Limits& limits) { shell.answer(*line, limits); });
    // At a terminal, Ctrl-C ends the command alone.
    if (shell.is_terminal()) SignalRelay::forget(SIGINT);
  }
}

}  // namespace

Exit run_shell(const EntailsCommand& command) {
  Interrupts interrupts;
  KB kb;
  interrupts.run(command.timeout, [&](const Limits& limits) { kb = initial_kb(command, limits); });
  kb.symbols().show_aliases();
  const std::string size = counted(kb.sentence_count(), "sentence");
  Shell shell(command, std::move(kb));
  if (shell.is_terminal())
    command.report.remark("The KB has " + size + ". Type help for the commands.");

  try {
    converse(shell, interrupts, command.timeout);
  } catch (...) {
    shell.rescue_unsaved();
    throw;
  }
  shell.rescue_unsaved();
  return shell.exit_status();
}

}  // namespace satkit::app
