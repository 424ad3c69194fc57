#include "common/supervisor.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <new>
#include <string>
#include <string_view>
#include <thread>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/signals.hpp"
#include "io/bytes/output_file.hpp"

namespace satkit::app {
namespace {

using Clock = Limits::Clock;
using namespace std::chrono_literals;

constexpr auto grace = 350ms;
constexpr auto refresh = 200ms;

enum class Speaker { nobody_yet, work, watcher };

const Clock::time_point start_time = Clock::now();
std::atomic<Speaker> speaker = Speaker::nobody_yet;
thread_local Speaker this_thread = Speaker::work;

bool claim_answer() {
  Speaker holder = Speaker::nobody_yet;
  return speaker.compare_exchange_strong(holder, this_thread) || holder == this_thread;
}

// A thread that waits for the deadline or a signal, and draws the progress line meanwhile.
class Watcher {
 public:
  Watcher(std::optional<double> timeout, const std::function<Exit()>& give_up) : give_up_(give_up) {
    if (timeout) limits_ = Limits::after(std::chrono::duration<double>(*timeout));
    limits_.stop = stop_.get_token();
    if (isatty(STDERR_FILENO) != 0) {
      limits_.on_progress = [this](const Progress& progress) {
        const std::scoped_lock lock(progress_mutex_);
        progress_ = fmt::format(", {} {}", progress.count, progress.unit);
      };
    }
    speaker = Speaker::nobody_yet;
    thread_ = std::thread([this] { watch(); });
    SignalRelay::catch_signals(SignalRelay::SystemCalls::resume);
  }
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;

  ~Watcher() {
    begin_answer();
    finished_ = true;
    SignalRelay::wake();
    thread_.join();
  }

  const Limits& limits() const { return limits_; }

 private:
  void watch() {
    this_thread = Speaker::watcher;
    const Clock::time_point deadline = limits_.deadline.value_or(Clock::time_point::max());
    while (!relay_.wait(std::min<Clock::duration>(refresh, deadline - Clock::now())) &&
           !limits_.reached()) {
      draw_progress();
    }
    stop_.request_stop();
    const Clock::time_point last_moment = Clock::now() + grace;
    while (!finished_ && Clock::now() < last_moment) relay_.wait(last_moment - Clock::now());
    if (claim_answer()) answer_and_exit();
    // The answer may be stuck on a full pipe, so let a further signal end the process.
    if (!finished_) SignalRelay::release_signals();
  }

  void draw_progress() {
    if (seconds_since_start() < 1 || speaker != Speaker::nobody_yet) return;
    const std::scoped_lock lock(progress_mutex_);
    if (!progress_.empty())
      show_status(fmt::format("{:.0f} s{}", seconds_since_start(), progress_));
  }

  [[noreturn]] void answer_and_exit() {
    SignalRelay::release_signals();
    if (!give_up_) {
      // Standard output is left alone, as the work may be stuck on it.
      print_message(fmt::format("satkit: error: {}", Interrupted().what()));
      SignalRelay::pass_on();
      _exit(static_cast<int>(Exit::error));
    }
    flockfile(stdout);
    clear_status();
    _exit(guard("satkit", give_up_));
  }

  const std::function<Exit()>& give_up_;
  std::stop_source stop_;
  Limits limits_;
  SignalRelay relay_;
  std::atomic<bool> finished_ = false;
  std::mutex progress_mutex_;
  std::string progress_;
  std::thread thread_;
};

Exit run_and_flush(const std::function<Exit()>& tool) {
  Exit status = Exit::success;
  try {
    status = tool();
  } catch (const HelpShown&) {
    status = Exit::success;
  }
  flush_output();
  return status;
}

int run_and_explain(std::string_view name, const std::function<Exit()>& tool) {
  const auto fail = [](std::string_view message) {
    std::fflush(stdout);
    print_message(message);
    return static_cast<int>(Exit::error);
  };
  try {
    return static_cast<int>(run_and_flush(tool));
  } catch (const ClosedPipe&) {
    return static_cast<int>(Exit::error);
  } catch (const InputError& error) {
    return fail(error.what());
  } catch (const UsageError& error) {
    return fail(fmt::format("{0}: error: {1}\nSee '{0} --help'.", name, error.what()));
  } catch (const std::bad_alloc&) {
    return fail(fmt::format("{}: error: out of memory", name));
  } catch (const std::exception& error) {
    return fail(fmt::format("{}: error: {}", name, error.what()));
  }
}

}  // namespace

int guard(std::string_view name, const std::function<Exit()>& tool) {
  // So that a closed pipe or a file size limit is a failed write, and not a silent death.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const int status = run_and_explain(name, tool);
  SignalRelay::pass_on();
  return status;
}

Exit supervise(std::optional<double> timeout, const std::function<Exit(const Limits&)>& work,
               const std::function<Exit()>& give_up) {
  const Watcher watcher(timeout, give_up);
  Exit status = Exit::error;
  try {
    status = work(watcher.limits());
  } catch (const Interrupted&) {
    if (!give_up) throw;
    begin_answer();
    status = give_up();
  }
  if (give_up) begin_answer();
  flush_output();  // While a signal can still end a write that is stuck.
  return status;
}

Exit supervise(std::optional<double> timeout, const std::function<Exit(const Limits&)>& work) {
  return supervise(timeout, work, nullptr);
}

void begin_answer() {
  // If the watcher was first, it is about to end the process.
  while (!claim_answer()) std::this_thread::sleep_for(1s);
  clear_status();
}

void commit_answer(OutputFile& file) {
  file.close();
  begin_answer();
  file.commit();
}

double seconds_since_start() {
  return std::chrono::duration<double>(Clock::now() - start_time).count();
}

}  // namespace satkit::app
