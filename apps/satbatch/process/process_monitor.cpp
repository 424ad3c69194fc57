#include "satbatch/process/process_monitor.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <map>
#include <set>
#include <vector>

namespace satkit::batch {
namespace {

using Cause = ProcessEnd::Cause;

// All in seconds.
constexpr double between_memory_samples = 0.02;
constexpr double between_searches_for_descendants = 0.1;
constexpr double grace_after_sigterm = 0.5;
constexpr double longest_wait_after_sigkill = 30;

// Fields of /proc/PID/stat, as proc(5) numbers them.
enum class StatField { parent = 4, resident_pages = 24 };

// 0 if the process is gone.
long long read_field(pid_t process, StatField field) {
  const std::string path = "/proc/" + std::to_string(process) + "/stat";
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, 1024> buffer{};
  if (!file || read(file.get(), buffer.data(), buffer.size() - 1) <= 0) return 0;
  const std::string_view line(buffer.data());
  std::size_t position = line.rfind(')');  // The end of field 2, a name that may hold anything.
  for (int number = 2; number < static_cast<int>(field) && position < line.size(); ++number) {
    position = line.find(' ', position + 1);
  }
  return position < line.size() ? std::strtoll(&buffer[position], nullptr, 10) : 0;
}

// In a container, /proc may be another PID namespace's, where our numbers mean other processes.
bool proc_is_ours() {
  std::array<char, 32> target{};
  return readlink("/proc/self", target.data(), target.size() - 1) > 0 &&
         target.data() == std::to_string(getpid());
}

std::vector<pid_t> all_processes() {
  std::vector<pid_t> processes;
  DIR* const folder = proc_is_ours() ? opendir("/proc") : nullptr;
  if (folder == nullptr) return processes;
  while (const dirent* entry = readdir(folder)) {
    const auto process = static_cast<pid_t>(std::strtol(entry->d_name, nullptr, 10));
    if (process > 0) processes.push_back(process);
  }
  closedir(folder);
  std::ranges::sort(processes);
  return processes;
}

// The processes below this one, as /proc shows them. Those that left their group are among them.
class Descendants {
 public:
  Descendants() = default;
  explicit Descendants(pid_t child) : members_{child} {}

  const std::set<pid_t>& members() const { return members_; }

  // Looks for processes that were started since the last look.
  void refresh() {
    std::vector<pid_t> present = all_processes();
    std::erase_if(members_,
                  [&](pid_t member) { return !std::ranges::binary_search(present, member); });
    std::multimap<long long, pid_t> newcomers_by_parent;
    for (const pid_t process : present) {
      if (std::ranges::binary_search(seen_, process)) continue;
      newcomers_by_parent.emplace(read_field(process, StatField::parent), process);
    }
    std::vector<pid_t> parents(members_.begin(), members_.end());
    parents.push_back(getpid());
    while (!parents.empty()) {
      const auto [first, last] = newcomers_by_parent.equal_range(parents.back());
      parents.pop_back();
      for (auto child = first; child != last; ++child) {
        if (members_.insert(child->second).second) parents.push_back(child->second);
      }
    }
    seen_ = std::move(present);
  }

  std::uint64_t resident_kb() const {
    std::uint64_t pages = 0;
    for (const pid_t member : members_) pages += read_field(member, StatField::resident_pages);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
  }

 private:
  std::set<pid_t> members_;
  std::vector<pid_t> seen_;  // Sorted. On a busy machine, reading about each again would be slow.
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

[[noreturn]] void exec_in_child(char* const* arguments) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  execv(arguments[0], arguments);
  for (const char* const text : {"cannot start: ", const_cast<const char*>(std::strerror(errno))}) {
    [[maybe_unused]] const auto written = write(STDERR_FILENO, text, std::strlen(text));
  }
  _exit(status_not_started);
}

// posix_spawn cannot tie a child's life to ours, and fork would add to every measured time.
[[gnu::noinline]] pid_t start(char* const* arguments) {
  const pid_t child = vfork();  // NOLINT(bugprone-unsafe-functions)
  if (child == 0) exec_in_child(arguments);
  if (child < 0) fail_with_errno("cannot start a process");
  return child;
}

// Leaves the process unreaped, so that its group's number stays taken until that is killed.
bool has_ended(pid_t process) {
  siginfo_t info{};
  waitid(P_PID, process, &info, WEXITED | WNOHANG | WNOWAIT);
  return info.si_pid != 0;
}

double to_seconds(timeval time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

// Kills and reaps the leader and all that it started, and adds up what they used.
void end_all(pid_t leader, ProcessEnd& end) {
  kill(-leader, SIGKILL);
  int status = 0;
  rusage usage{};
  pid_t reaped = 0;
  for (const Stopwatch watch; reaped >= 0 && watch.seconds() < longest_wait_after_sigkill;) {
    reaped = wait4(-1, &status, WNOHANG, &usage);
    if (reaped == 0) {
      Descendants survivors;
      survivors.refresh();
      for (const pid_t survivor : survivors.members()) kill(survivor, SIGKILL);
      poll(nullptr, 0, 1);
    } else if (reaped > 0) {
      end.cpu_seconds += to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime);
      end.peak_memory_kb = std::max<std::uint64_t>(end.peak_memory_kb, usage.ru_maxrss);
    }
    if (reaped != leader) continue;
    end.cause = WIFEXITED(status) ? Cause::exit : Cause::signal;
    end.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  }
}

}  // namespace

ProcessMonitor::ProcessMonitor(int cancel) : cancel_(cancel) {
  sigset_t heeded;
  sigemptyset(&heeded);
  for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP}) sigaddset(&heeded, signal);
  sigprocmask(SIG_SETMASK, &heeded, nullptr);
  // Children would inherit the signals that are ignored here.
  for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
  signals_ = Descriptor(signalfd(-1, &heeded, SFD_CLOEXEC | SFD_NONBLOCK));
  if (!signals_) fail_with_errno("cannot wait for signals");
  // Orphans come to us, so that a solver cannot leave a daemon behind.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  // A folder of crashes must not fill the disk with core files.
  rlimit core{};
  getrlimit(RLIMIT_CORE, &core);
  core.rlim_cur = 0;
  setrlimit(RLIMIT_CORE, &core);
}

void ProcessMonitor::wait(double seconds) {
  std::array<pollfd, 2> events{{{cancel_, POLLIN, 0}, {signals_.get(), POLLIN, 0}}};
  poll(events.data(), events.size(), static_cast<int>(std::ceil(std::max(seconds, 0.0) * 1000)));
  if (events[0].revents != 0) cancelled_ = true;
  for (signalfd_siginfo signal{}; read(signals_.get(), &signal, sizeof signal) > 0;) {
    if (signal.ssi_signo != SIGCHLD) cancelled_ = true;
  }
}

std::optional<ProcessEnd> ProcessMonitor::run(char* const* arguments, const ProcessLimits& limits) {
  const std::uint64_t most_kb = limits.memory_kb.value_or(UINT64_MAX);
  const Stopwatch watch;
  const pid_t leader = start(arguments);
  Descendants descendants(leader);
  std::uint64_t peak_kb = 0;
  // No more often than is cheap.
  auto sample_memory = [&, last_sample = 0.0, last_search = 0.0](double now) mutable {
    if (now < last_sample + between_memory_samples) return;
    last_sample = now;
    if (now >= last_search + between_searches_for_descendants) {
      last_search = now;
      descendants.refresh();
    }
    peak_kb = std::max(peak_kb, descendants.resident_kb());
  };
  const auto watch_until = [&](double deadline) {
    while (!cancelled_ && !has_ended(leader) && peak_kb <= most_kb) {
      const double now = watch.seconds();
      if (now >= deadline) return false;
      sample_memory(now);
      wait(peak_kb > most_kb ? 0 : std::min(between_memory_samples, deadline - now));
    }
    return true;
  };
  if (!watch_until(limits.seconds)) {
    kill(-leader, SIGTERM);  // Solvers print their statistics on this.
    watch_until(limits.seconds + grace_after_sigterm);
  }

  ProcessEnd end{.wall_seconds = watch.seconds(), .peak_memory_kb = peak_kb};
  end_all(leader, end);
  if (end.wall_seconds >= limits.seconds) end.cause = Cause::time_limit;
  if (end.peak_memory_kb > most_kb) end.cause = Cause::memory_limit;
  wait(0);  // A scheduler signals all of a job's processes, which is no crash of the solver.
  if (cancelled_) return std::nullopt;
  return end;
}

}  // namespace satkit::batch
