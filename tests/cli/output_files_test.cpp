// Where the bytes of an output file go, whatever its path leads to.

#include <unistd.h>

#include <string>

#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

class Desk : public Shell {
 public:
  static constexpr const char* listed = "[[1], [-1]]\n";

  Desk() { write("in", "p cnf 1 2\n1 0\n-1 0\n"); }

  /// `convert OUT` writes `listed`.
  Outcome play(const std::string& script) const {
    return run("convert() { $as ${tool:-satconvert} --to list -o \"$1\" <in; }\n" + script);
  }
  std::string names() const { return run("ls -A | grep -vx 'data\\|in' | xargs").out; }
};

TEST_CASE_METHOD(Desk, "a path that names an open descriptor is written through it") {
  for (const std::string command :
       {"ln -sf /dev/fd/1 link; convert link >>log", "convert /dev/fd/5 5>>log",
        "ln -sf /dev/fd/2 link; ln -sf link second; convert second 2>>log", "convert log >>log"}) {
    CAPTURE(command);
    write("log", "earlier\n");
    CHECK(play(command).status == 0);
    CHECK(read("log") == std::string("earlier\n") + listed);
  }
  play("{ echo first; convert /dev/fd/7; echo last; } >log 7>&1");
  CHECK(read("log") == std::string("first\n") + listed + "last\n");
  play("echo earlier >log; ln -sf /dev/fd/1 link; satsolve in --proof link >>log");
  CHECK_THAT(read("log"), has("earlier\n") && has("\n0\n") && has("unsatisfiable"));
  CHECK_THAT(play("echo 'a & ~a' | satsolve --proof link >>log").err, has("--proof-cnf"));

  write("log", "earlier\n");
  for (const std::string command : {"convert /dev/fd/5 5<log", "convert /dev/fd/4 3>&- 4>&-"}) {
    CHECK_THAT(play(command).err, has("Bad file descriptor"));
  }
  CHECK(read("log") == "earlier\n");
}

TEST_CASE_METHOD(Desk, "a link is followed to its end, and a file keeps its permissions") {
  CHECK(play("mkdir d; ln -s d/second link; ln -s ../target d/second; convert link").status == 0);
  CHECK(read("target") == listed);
  CHECK(play("echo old >target; chmod 640 target; convert link; test -L link -a -L d/second && "
             "ls -l target")
            .out.starts_with("-rw-r-----"));
  CHECK(read("target") == listed);
  CHECK_THAT(play("ln -s loop loop; convert loop").err, has("cannot write loop"));
  CHECK_THAT(play("ln -s no/folder far; convert far").err, has("cannot write far"));
  CHECK_THAT(play("convert absent/").err, has("cannot write absent/"));
  CHECK(names() == "d far link loop target\n");
}

TEST_CASE_METHOD(Desk, "a name may be as long as the file system allows") {
  const std::string longest(255, 'n');
  CHECK(play("convert " + longest).status == 0);
  CHECK(read(longest) == listed);
  CHECK_THAT(play("convert n" + longest).err, has("too long"));
}

TEST_CASE_METHOD(Desk, "a writable file in a read-only folder is written, whole or not at all") {
  // Root may write anywhere, unless it gives that up.
  const std::string as_user = geteuid() == 0 ? "as='setpriv --bounding-set -dac_override'; " : "";
  write("d/long", std::string(100, 'x'));
  write("d/short", "x");
  write("d/fixed", "x");
  CHECK(play(as_user + "chmod a-w d d/fixed; convert d/long && convert d/short").status == 0);
  CHECK(read("d/long") == listed);
  CHECK(read("d/short") == listed);
  CHECK_THAT(play(as_user + "convert d/new").err, has("Permission denied"));
  CHECK_THAT(play(as_user + "convert d/fixed").err, has("Permission denied"));
  CHECK(play(as_user + "gen-nqueens 20 >in; ulimit -f 1; convert d/long").status == 1);
  CHECK(read("d/long") == listed);
  run("chmod u+w d");
}

TEST_CASE_METHOD(Desk, "nothing stays behind, however the writer ends") {
  run("gen-random 900 6000 --seed 1 >in; mkfifo pipe");
  for (const std::string signal : {"HUP", "TERM", "KILL"}) {
    CAPTURE(signal);
    // The proof is open by when the pipe is.
    run("satsolve in --proof proof --proof-cnf pipe & exec 3<pipe; kill -" + signal + " $!; wait");
    CHECK(names() == "pipe\n");
  }
  // The work waits for a reader, so it is the watcher that ends it.
  CHECK_THAT(run("satsolve in --proof proof --proof-cnf pipe --timeout 0.05").out, has("unknown"));
  CHECK(names() == "pipe\n");
}

TEST_CASE_METHOD(Desk, "the name's ending chooses the compression") {
  run("gen-random 9000 30000 --seed 1 | satconvert --to dimacs -o plain");
  for (const auto& [ending, tool] : {std::pair("gz", "gzip"),
                                     {"xz", "xz --format=xz"},
                                     {"lzma", "xz --format=lzma"},
                                     {"bz2", "bzip2"},
                                     {"ZST", "zstd --format=zstd"}}) {
    CAPTURE(ending);
    CHECK(run(fmt::format(R"(set -e -o pipefail
        satconvert plain --to dimacs -o out.{0}; {1} -d <out.{0} | cmp - plain
        test $(wc -c <out.{0}) -lt $(($(wc -c <plain) / 2))
        satconvert out.{0} --to dimacs | cmp - plain
        satsolve in --exit-zero --proof proof.{0}; {1} -t <proof.{0}; satcheck in --proof proof.{0})",
                          ending, tool))
              .status == 0);
  }
  CHECK(run("pzstd -c plain | satconvert --to dimacs | cmp - plain").status == 0);
  CHECK(run("zstd --long=28 <plain | satconvert --to dimacs | cmp - plain").status == 0);
}

TEST_CASE_METHOD(Desk, "the shell knows the home folder") {
  const Outcome outcome =
      run("mkdir home; HOME=$PWD/home entails --interactive",
          "tell a\nsave ~/x.kb\nclear\nload ~/x.kb\nsave '~/y z.kb'\nsave ~x\n");
  CHECK(outcome.status == 0);
  CHECK(read("home/y z.kb") == "a\n");
  CHECK(read("~x") == "a\n");
}

TEST_CASE("an output has the umask's rights on a file system like NFS") {
  if (!has_satbatch()) return;  // The stand-in needs Linux too.
  const Shell shell;
  // It has no O_TMPFILE, and keeps an open file that is removed under another name.
  shell.write("nfs.c", R"(#define _GNU_SOURCE
      #include <fcntl.h>
      #include <stdio.h>
      int open(const char* path, int flags, ...) {
        __builtin_va_list rest;
        __builtin_va_start(rest, flags);
        if ((flags & O_TMPFILE) == O_TMPFILE) return -1;
        return openat(AT_FDCWD, path, flags, flags & O_CREAT ? __builtin_va_arg(rest, int) : 0);
      }
      int unlink(const char* path) { return rename(path, ".nfs"); })");
  const Outcome outcome = shell.run(R"(cc -shared -fPIC nfs.c -o nfs.so; umask 027
      ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/nfs.so \
        satconvert data/rain.cnf --to dimacs -o out
      stat -c %a out .nfs)");
  CHECK(outcome.out == "640\n640\n");
}

}  // namespace
}  // namespace satkit::test
