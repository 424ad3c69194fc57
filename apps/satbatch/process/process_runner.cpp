#include "satbatch/process/process_runner.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

// A request is the limits, then the arguments, each ended by a zero byte. The reply is a
// `ProcessEnd`, or the text of an error.
constexpr std::size_t longest_request = 1 << 16;
constexpr int runner_channel = 3;

struct RunnerReply {
  ProcessEnd end;
  std::array<char, 128> error{};
};

struct Ends {
  Descriptor ours;
  Descriptor theirs;
};

Ends make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) fail_with_errno("cannot open a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

Ends make_channel() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    fail_with_errno("cannot open a socket pair");
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

// Makes these the descriptors 0 to 3, and closes the caller's and the other runners'.
void keep_only(std::array<int, 4> kept) {
  const int past_ours = std::max(std::ranges::max(kept), runner_channel) + 1;
  for (int& number : kept) number = fcntl(number, F_DUPFD, past_ours);
  for (int place = 0; place <= runner_channel; ++place) dup2(kept[place], place);
  for (int other = runner_channel + 1; other <= std::ranges::max(kept); ++other) close(other);
  fcntl(runner_channel, F_SETFD, FD_CLOEXEC);
}

void serve_requests() {
  ProcessMonitor monitor(runner_channel);
  std::vector<char> request(longest_request);
  for (ssize_t size = 0; (size = recv(runner_channel, request.data(), request.size(), 0)) > 0;) {
    ProcessLimits limits;
    std::memcpy(static_cast<void*>(&limits), request.data(), sizeof limits);
    std::vector<char*> arguments;
    for (char* word = &request[sizeof limits]; word < request.data() + size;
         word += std::strlen(word) + 1) {
      arguments.push_back(word);
    }
    arguments.push_back(nullptr);
    // All runs share the pipes, and the last may have changed their mode.
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) fcntl(stream, F_SETFL, 0);
    const std::optional<ProcessEnd> end = monitor.run(arguments.data(), limits);
    if (!end) return;
    const RunnerReply reply{*end};
    send(runner_channel, &reply, sizeof reply, MSG_NOSIGNAL);
  }
}

[[noreturn]] void runner_main(const ScratchFolder& scratch) {
  // Out of reach of what is aimed at the caller's process group or name.
  setpgid(0, 0);
  prctl(PR_SET_NAME, "satbatch-runner");
  try {
    serve_requests();
  } catch (const std::exception& error) {
    RunnerReply reply;
    std::string_view(error.what()).copy(reply.error.data(), reply.error.size() - 1);
    send(runner_channel, &reply, sizeof reply, MSG_NOSIGNAL);
  }
  // Other workers may use the scratch folder until the caller hangs up or dies.
  shutdown(runner_channel, SHUT_WR);
  for (char ignored = 0; recv(runner_channel, &ignored, 1, 0) > 0;) {
  }
  scratch.remove();
  _exit(0);
}

// Whether there was anything to read.
bool relay(const Descriptor& pipe, const ProcessRunner::Sink& sink) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = read(pipe.get(), buffer.data(), buffer.size());
  if (count > 0) sink({buffer.data(), static_cast<std::size_t>(count)});
  return count > 0;
}

}  // namespace

ProcessRunner::ProcessRunner(const ScratchFolder& scratch) {
  const Descriptor nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
  if (!nothing) fail_with_errno("cannot open /dev/null");
  Ends output = make_pipe();
  Ends errors = make_pipe();
  Ends channel = make_channel();
  process_ = fork();
  if (process_ < 0) fail_with_errno("cannot start a process");
  if (process_ == 0) {
    keep_only({nothing.get(), output.theirs.get(), errors.theirs.get(), channel.theirs.get()});
    runner_main(scratch);
  }
  channel_ = std::move(channel.ours);
  output_ = std::move(output.ours);
  errors_ = std::move(errors.ours);
}

ProcessRunner::~ProcessRunner() {
  shutdown(channel_.get(), SHUT_RDWR);
  waitpid(process_, nullptr, 0);
}

ProcessEnd ProcessRunner::run(const std::vector<std::string>& arguments,
                              const ProcessLimits& limits, const Sink& output, const Sink& errors,
                              const std::stop_token& stop) {
  std::string request(reinterpret_cast<const char*>(&limits), sizeof limits);
  for (const std::string& argument : arguments) request.append(argument).push_back('\0');
  if (request.size() > longest_request) throw Error("a solver's command is longer than 64 KB");
  if (send(channel_.get(), request.data(), request.size(), MSG_NOSIGNAL) < 0) {
    fail_with_errno("cannot reach the process that starts solvers");
  }
  const std::stop_callback cancel(stop, [this] { kill(process_, SIGTERM); });

  std::array<pollfd, 3> events{
      {{output_.get(), POLLIN, 0}, {errors_.get(), POLLIN, 0}, {channel_.get(), POLLIN, 0}}};
  while (events[2].revents == 0) {
    if (poll(events.data(), events.size(), -1) < 0 && errno != EINTR) fail_with_errno("poll");
    if (events[0].revents != 0) relay(output_, output);
    if (events[1].revents != 0) relay(errors_, errors);
  }
  RunnerReply reply;
  if (recv(channel_.get(), &reply, sizeof reply, 0) <= 0) throw Interrupted();
  if (reply.error[0] != '\0') throw Error(reply.error.data());
  // Every writer is dead by now, so this ends, and leaves the pipes empty for the next run.
  while (!stop.stop_requested() && (relay(output_, output) || relay(errors_, errors))) {
  }
  if (stop.stop_requested()) throw Interrupted();
  return reply.end;
}

}  // namespace satkit::batch
