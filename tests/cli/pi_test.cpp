// `bigmul pi` from outside, and the parts that it brings: counts and memory limits.
#include <gtest/gtest.h>

#include <string>

#include "cli/expectations.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/output.hpp"
#include "cli/system/quantity.hpp"
#include "runtime/control_groups.hpp"

namespace bigmul::test {
namespace {

// The folder's path.
std::string path_of(const Shell& shell) { return shell.run(R"sh(printf %s "$PWD")sh").out; }

TEST(PiCommand, PrintsTruncatedDigits) {
  EXPECT_EQ(run("bigmul pi 0").out, "3\n");
  EXPECT_EQ(run("bigmul pi 4").out, "3.1415\n");
  EXPECT_EQ(run("bigmul pi 1e1 --base 16 --verify").out, "3.243f6a8885\n");
}

TEST(PiCommand, WritesAMillionDigitsQuietly) {
  const Outcome outcome = run("bigmul pi 1M --threads 2 -o f && wc -c <f && tail -c 21 f");
  EXPECT_EQ(outcome.out, "1000003\n22090106105779458151\n");
  EXPECT_EQ(outcome.err, "");
}

TEST(PiCommand, ShowsPhasesOnATerminal) {
  if (!has_terminal()) GTEST_SKIP() << "script has no terminal";
  EXPECT_EQ(run("script -qec 'bigmul pi 2' /dev/null").out, "3.14\r\n");
  const std::string shown = run("script -qec 'bigmul pi 1M --verify -o f' /dev/null").out;
  for (const char* part :
       {"\rseries... ", "%", "\rdivision...", "\nsquare root  ", "\nverification  ",
        "\nconversion  ", "\noutput  ", "\ntotal  ", "passed verification"}) {
    expect_holds(shown, part);
  }
}

TEST(PiCommand, RefusesBadArguments) {
  expect_fails(run("bigmul pi"), "N is required", 2);
  expect_fails(run("bigmul pi -5"), "whole number such as 1000000, 1e6 or 1M, not '-5'", 2);
  expect_fails(run("bigmul pi 1e30"), "'1e30', is too large", 2);
  expect_fails(run("bigmul pi 5 --base 8"), "--base takes 10 or 16, not '8'", 2);
  expect_fails(run("bigmul pi 1T"), "past the limit of 200000000000");
}

TEST(PiCommand, RefusesWhatCannotFitInMemory) {
  const auto limit = cli::available_memory();
  if (!limit || limit->bytes > 1e12) GTEST_SKIP() << "it might fit";
  expect_fails(run("bigmul pi 200G --base 16 --threads 1"),
               "need about 1.1 TB of memory, but this");
}

TEST(PiCommand, ChecksTheOutputFirst) {
  expect_fails(run("bigmul pi 1e7 -o missing/f"), "'missing/f'");
  expect_fails(run("ulimit -f 2; bigmul pi 1e7 -o f"),
               "needs 10.0 MB, but the limit on file size is", 1);
  expect_fails(run("bigmul pi 100 >/dev/full"), "No space left on device");
  EXPECT_EQ(
      run("echo old >f; (ulimit -f 2; bigmul pi 1e7 -o f); cat f; ls -A | grep -c bigmul").out,
      "old\n0\n");

  const Shell shell;
  const cli::Output output(path_of(shell) + "/f");
  output.require_room(1);
  EXPECT_THROW(output.require_room(std::uint64_t{1} << 62), std::runtime_error);
}

TEST(PiCommand, KeepsTheOlderFileWhenInterrupted) {
  const Outcome outcome = run(
      "mkdir d; echo old >d/f; timeout -s INT 0.1 bigmul pi 3e7 -o d/f; echo $?; ls -A d; cat d/f");
  EXPECT_EQ(outcome.out, "124\nf\nold\n");
}

TEST(Quantity, ReadsCounts) {
  for (const char* text :
       {"1000000", "01000000", "1,000,000", "1_000_000", "1e6", "1E+06", "1M", "1m", "1000k",
        "1,000K", "0.001G", "0.001b", "0.000001T", "1.0000000e6"}) {
    EXPECT_EQ(cli::parse_count(text, "N"), 1'000'000) << text;
  }
  EXPECT_EQ(cli::parse_count("2.5e1", "N"), 25);
  EXPECT_EQ(cli::parse_count("0e999", "N"), 0);
  EXPECT_EQ(cli::parse_count("18446744073709551615", "N"), UINT64_MAX);
  for (const char* text :
       {"", "M", "1e", "1e-1", "1.5", "1.000", "1.25e1", "1.M", ".5M", "1,5M", "0,125k",
        "1,000_000", "1000,000", "1Mi", "1 M", "0x10", "1e999", "18446744073709551616"}) {
    EXPECT_THROW(cli::parse_count(text, "N"), cli::UsageError) << text;
  }
}

TEST(Quantity, WritesSizes) {
  EXPECT_EQ(cli::format_bytes(999), "999 B");
  EXPECT_EQ(cli::format_bytes(1500), "1.5 kB");
  EXPECT_EQ(cli::format_bytes(999'999), "1.0 MB");
  EXPECT_EQ(cli::format_bytes(UINT64_MAX), "18.4 EB");
}

TEST(AvailableMemory, IsTheLeastLimit) {
  const Shell shell;
  const auto after = [&](const std::string& script) {
    EXPECT_EQ(shell.run(script).status, 0);
    return cli::available_memory(path_of(shell)).value().bytes;
  };
  EXPECT_EQ(after(R"(mkdir -p proc/self sys/fs/cgroup/a/b sys/fs/cgroup/memory/c
                     printf 'MemTotal: 99 kB\nMemAvailable:  8 kB\nSwapFree: 2 kB\n' >proc/meminfo)"),
            10 * 1024);
  EXPECT_EQ(after(R"(printf '4:memory:/c\n0::/a/b\n' >proc/self/cgroup
                     echo max >sys/fs/cgroup/a/b/memory.max
                     echo 7000 >sys/fs/cgroup/a/memory.max)"),
            7000);
  EXPECT_EQ(after("echo 5000 >sys/fs/cgroup/memory/c/memory.limit_in_bytes"), 5000);
}

TEST(CoreQuota, IsTheLeastOfEveryGroupAndAncestor) {
  const Shell shell;
  const auto after = [&](const std::string& script) {
    EXPECT_EQ(shell.run(script).status, 0);
    return detail::group_core_limit(path_of(shell)).value_or(0);
  };
  EXPECT_EQ(after("mkdir -p proc/self sys/fs/cgroup/a/b sys/fs/cgroup/cpu"), 0);
  EXPECT_EQ(after(R"(printf '5:cpuset:/\n3:cpu,cpuacct:/docker/c\n0::/a/b\n' >proc/self/cgroup
                     echo max 100000 >sys/fs/cgroup/a/b/cpu.max
                     echo -1 >sys/fs/cgroup/cpu/cpu.cfs_quota_us
                     echo 50000 >sys/fs/cgroup/cpu/cpu.cfs_period_us)"),
            0);
  EXPECT_EQ(after("echo 800000 100000 >sys/fs/cgroup/a/b/cpu.max"), 8);
  EXPECT_EQ(after("echo 450000 100000 >sys/fs/cgroup/a/cpu.max"), 5);
  // A container sees its own group at the top, whatever path is listed.
  EXPECT_EQ(after("echo 100000 >sys/fs/cgroup/cpu/cpu.cfs_quota_us"), 2);
  EXPECT_EQ(after("echo 1000 100000 >sys/fs/cgroup/cpu.max"), 1);
}

}  // namespace
}  // namespace bigmul::test
