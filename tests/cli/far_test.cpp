// --memory and --work-dir from outside.
#include <gtest/gtest.h>

#include <string>

#include "cli/expectations.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/quantity.hpp"

namespace bigmul::test {
namespace {

TEST(FarCommand, WritesWhatARunInMemoryDoes) {
  const Outcome pi = run("bigmul pi 50 --work-dir w --verify && ls -A w");
  EXPECT_EQ(pi.out, "3.14159265358979323846264338327950288419716939937510\n");
  expect_holds(pi.err, " of disk are needed");
  expect_holds(pi.err, "The hash, modulo 2^61 - 1, is 1415131485477934574\n");
  expect_holds(pi.err, "passed verification");
  EXPECT_EQ(run("bigmul mul 0xff -1,000 --work-dir w").out, "-255000\n");
  EXPECT_EQ(run("bigmul mul 0b 2 --base 16 --work-dir w").out, "16\n");

  const Outcome product = run(R"(bigmul calc '7^400000' >a && bigmul calc '3^999999' >b &&
      bigmul mul @a @b -o near && bigmul mul @a @b -o disk --memory 15M --work-dir w --threads 2 &&
      cmp near disk && ls -A . w)");
  EXPECT_EQ(product.out, ".:\na\nb\ndisk\nnear\nw\n\nw:\n");
}

TEST(FarCommand, ResumesAfterAKill) {
  const Outcome outcome = run(R"sh(job='bigmul pi 2M --memory 16M --threads 1 --work-dir w -o f'
      steps() { grep -hs ^step w/bigmul.checkpoint; }
      for signal in KILL TERM; do
        before=$(steps)
        $job 2>/dev/null & pid=$!
        while [ "$(steps)" = "$before" ] && kill -0 $pid; do sleep 0.01; done
        kill -$signal $pid; wait $pid
      done
      $job && tail -c 11 f && ls -A . w)sh");
  EXPECT_EQ(outcome.out, "1457297909\n.:\nf\nw\n\nw:\n");
  expect_holds(outcome.err, "Going on from the checkpoint");
}

TEST(FarCommand, ShowsTheTimeLeftOnATerminal) {
  const Shell shell;
  Typist typist(shell, "bigmul pi 200k --work-dir w -o f");
  expect_holds(typist.await(" left"), "series... ");
  expect_holds(typist.await("The hash"), "\nconversion  ");
  EXPECT_EQ(typist.status(), 0);
}

TEST(FarCommand, RefusesWhatCannotWork) {
  expect_fails(run("bigmul pi 5 --memory 96M"), "--memory needs --work-dir", 2);
  expect_fails(run("bigmul pi 5 --memory lots --work-dir w"), "a size such as 96M", 2);
  expect_fails(run("bigmul pi 5 --memory 1M --work-dir w"), "MiB of memory on");
  expect_fails(run("bigmul pi 5 --work-dir no/such"), "cannot create the folder 'no/such'");
  expect_fails(run("bigmul mul --work-dir w"), "takes two operands", 2);
  expect_fails(run("bigmul mul - 2 --work-dir w"), "not from '-'", 2);
  expect_fails(run("bigmul mul 1 2 --work-dir w --algorithm fft"), "only --algorithm is ntt", 2);
  expect_fails(run("bigmul mul 1 2z --work-dir w"), "second operand, column 2");
  expect_fails(run("bigmul pi 1T"), "--memory SIZE --work-dir DIR");
}

TEST(Quantity, ReadsSizes) {
  EXPECT_EQ(cli::parse_size("96M", ""), 96U << 20);
  EXPECT_EQ(cli::parse_size("1.5GiB", ""), 3U << 29);
  EXPECT_EQ(cli::parse_size("2gb", ""), 2'000'000'000);
  EXPECT_EQ(cli::parse_size("4096", ""), 4096);
  for (const char* bad : {"", "M", "0", "-1G", "1.2.3M", "1Q", "1Mx", "1e9", "99999999999T"}) {
    EXPECT_THROW(cli::parse_size(bad, ""), cli::UsageError) << bad;
  }
}

}  // namespace
}  // namespace bigmul::test
