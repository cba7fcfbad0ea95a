// The program from outside: mul, info, help, and what becomes of output when things go wrong.
#include "cli/program.hpp"

#include <gmpxx.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <bigmul/runtime.hpp>
#include <csignal>
#include <string>

#include "cli/expectations.hpp"

namespace bigmul::test {
namespace {

TEST(Mul, MultipliesLiterals) {
  expect_prints(run("bigmul mul 123456789 -987654321"), "-121932631112635269\n");
  expect_prints(run("bigmul mul -0xff -0b101"), "1275\n");
  expect_prints(run("bigmul mul -0 010"), "0\n");
  expect_prints(run("bigmul mul -ff FF --base 16"), "-fe01\n");
  expect_prints(run("bigmul mul --base 36 -- -o info"), "-cfmg0\n");
  expect_prints(run("bigmul mul --base 010 --threads 1 9 '1,000'"), "9000\n");
}

TEST(Mul, MatchesGmpOnFilesWithEveryAlgorithm) {
  gmp_randclass random(gmp_randinit_mt);
  const mpz_class a = random.get_z_bits(100'000);
  const mpz_class b = -mpz_class(random.get_z_bits(70'000));
  const mpz_class product = a * b;
  const Shell shell;
  shell.write("a.txt", a.get_str());
  expect_prints(shell.run("bigmul mul @a.txt -", b.get_str()), product.get_str() + "\n");
  shell.write("a.hex", a.get_str(16));
  shell.write("b.hex", b.get_str(16));
  for (const std::string name : {"auto", "schoolbook", "karatsuba", "fft", "ntt"}) {
    expect_prints(shell.run("bigmul mul @a.hex @b.hex --base 16 --algorithm " + name),
                  product.get_str(16) + "\n");
  }
}

TEST(Mul, MixesBases) {
  expect_prints(run("bigmul mul -0xff 1000"), "-255000\n");
  expect_prints(run("bigmul mul 1,000 0o777"), "511000\n");
}

// Lines and files far longer than what is read or written at once, from a file and from a pipe.
TEST(Mul, ReadsAndWritesLongText) {
  gmp_randclass random(gmp_randinit_mt);
  const mpz_class a = -mpz_class(random.get_z_bits(4'000'000));
  const std::string digits = a.get_str();
  const std::string thrice = mpz_class(3 * a).get_str() + "\n";
  const std::string square = mpz_class(a * a).get_str() + "\n";
  const Shell shell;
  shell.write("lines", "2 3\n" + digits + " 3\r\n4 5\n" + digits + "\t" + digits);
  shell.write("a", digits);
  shell.write("expected", "6\n" + thrice + "20\n" + square);
  shell.write("square", square);
  expect_prints(shell.run(R"(bigmul mul <lines | cmp - expected
    cat lines | bigmul mul | cmp - expected
    cat a | bigmul mul @a - | cmp - square
    fold -w 70 a | bigmul mul @a - | cmp - square)"),
                "");
}

TEST(Mul, ShowsALongProductsProgressOnATerminal) {
  if (!has_terminal()) GTEST_SKIP() << "script has no terminal";
  EXPECT_EQ(run("script -qec 'bigmul mul 6 7' /dev/null").out, "42\r\n");
  const Shell shell;
  shell.write("a", std::string(5'000'000, '9'));
  const std::string shown = shell.run("script -qec 'bigmul mul @a @a -o f' /dev/null").out;
  expect_holds(shown, "\rmultiplying... ");
  expect_holds(shown, "%");
  EXPECT_TRUE(shown.ends_with(" \r")) << "the line is erased";
  EXPECT_TRUE(shell.read("f") ==
              std::string(4'999'999, '9') + '8' + std::string(4'999'999, '0') + "1\n");
  expect_prints(shell.run("bigmul mul @a @a -o f"), "");
}

TEST(Mul, KeepsTheLinesAfterOneWhoseMemoryItGivesUp) {
  const std::string nines(3'000'000, '9');
  const Outcome outcome = run("bigmul mul", nines + " " + nines + "\n6 7\n2 4");
  EXPECT_TRUE(outcome.out == nines.substr(1) + '8' + std::string(2'999'999, '0') + "1\n42\n8\n");
  EXPECT_EQ(outcome.status, 0);
}

TEST(Mul, MultipliesEachLine) {
  expect_prints(run("bigmul mul", "\xef\xbb\xbf 2 3\r\n\r\n-4\t1,000 \n0x10  2"), "6\n-4000\n32\n");
  expect_prints(run("bigmul mul", ""), "");
  expect_fails(run("bigmul mul", "\n1 234 567\n"), "line 2: expected two numbers");

  const Outcome stopped = run("bigmul mul", "2 3\n4 5x\n6 7\n");
  EXPECT_EQ(stopped.out, "6\n");
  EXPECT_EQ(stopped.err,
            "bigmul: second operand, standard input, line 2, column 4: "
            "'x' is not a digit in base 10\n");
  EXPECT_EQ(stopped.status, 1);
}

TEST(Mul, AnswersALineBeforeTheNextArrives) {
  expect_prints(run(R"(mkfifo answers
    { echo 2 3; read -r first; echo "$first 7"; exec >&-; read -r last; echo "$last" >last; } \
      <answers | timeout 20 bigmul mul >answers
    cat last)"),
                "42\n");
}

TEST(Mul, NamesTheOperandAndThePlace) {
  expect_fails(run("bigmul mul 12x 3"), "first operand, column 3: 'x' is not a digit in base 10");
  expect_fails(run("bigmul mul 1 -z"), "second operand, column 2: 'z'");
  expect_fails(run("bigmul mul '' ''"), "first operand, column 1: there is no number");
  expect_fails(run("cat >b; bigmul mul 1 @b", "\r\n\u22121.5"), "operand, b, line 2, column 3:");
  expect_fails(run("bigmul mul @absent 1"), "first operand: cannot read 'absent': No such file");
  expect_fails(run("bigmul mul 1 @."), "second operand: cannot read '.': Is a directory");
}

TEST(Program, RefusesASenselessCommandLine) {
  expect_fails(run("bigmul"), "a command is needed", 2);
  expect_fails(run("bigmul frobnicate"), "frobnicate", 2);
  expect_fails(run("bigmul mul 1"), "two operands", 2);
  expect_fails(run("bigmul mul 1 2 3"), "not expected: 3", 2);
  expect_fails(run("bigmul info -v"), "not expected: -v", 2);
  expect_fails(run("bigmul mul - -"), "only one operand", 2);
  expect_fails(run("bigmul mul 1 2 --base 37"), "--base takes a number from 2 to 36", 2);
  expect_fails(run("bigmul mul 1 2 --threads -1"), "--threads takes a number", 2);
  expect_fails(run("bigmul mul 1 2 --algorithm toom"), "karatsuba, fft, ntt, not 'toom'", 2);
}

TEST(Program, DescribesItself) {
  expect_prints(run("bigmul --version"), "bigmul " + std::string(version()) + "\n");
  expect_prints(run("bigmul --help | grep -c Examples:"), "1\n");
  expect_prints(run("bigmul mul -h | grep -c -e Examples: -e --algorithm"), "2\n");
  expect_prints(run("BIGMUL_KERNEL=portable bigmul info --threads 1 | sed -n '2,3s/.* //p'"),
                "portable\n1\n");
  expect_fails(run("BIGMUL_KERNEL=abacus bigmul info"), "BIGMUL_KERNEL=abacus");
  expect_fails(run("BIGMUL_KERNEL=abacus bigmul mul 2 3"), "BIGMUL_KERNEL=abacus");
}

TEST(Program, KeepsTheLayoutOfItsExamples) {
  expect_prints(run("bigmul mul --help | grep -x -A1 '  bigmul mul 123456789 -987654321'"),
                "  bigmul mul 123456789 -987654321\n"
                "  bigmul mul 0xff 0b101                       prefixes in, decimal out\n");
  expect_prints(run("bigmul explain -h | sed -n 2p"), "Usage: bigmul explain [OPTIONS] A B\n");
  expect_fails(run("bigmul --generate csh"), "one of man, bash, zsh, fish, not 'csh'", 2);
  expect_fails(run("bigmul --generate man info"), "goes with no command", 2);
}

TEST(Program, ReportsExhaustedMemory) {
  if (run("ulimit -v 100000 && bigmul --version").status != 0) {
    GTEST_SKIP() << "a sanitizer needs more address space";
  }
  expect_fails(run("yes 1 | tr -d '\\n' | (ulimit -v 100000; bigmul mul --threads 1 - 2)"),
               "bigmul: there is not enough memory");

  // Just below the least limit that is enough, the program loads but can have no heap at all.
  const Outcome starved = run(R"(low=0 high=100000
    under() { (ulimit -v $1; exec bigmul mul --threads 1 2 3); }
    while [ $((high - low)) -gt 8 ]; do
      limit=$(((low + high) / 2))
      if under $limit >/dev/null 2>&1; then high=$limit; else low=$limit; fi
    done
    under $((low - 16)))");
  expect_fails(starved, "bigmul: there is not enough memory");
}

TEST(Output, ReplacesAFileAndKeepsItsPermissions) {
  expect_prints(run("umask 027; bigmul mul 2 3 -o -new; cat ./-new; ls -l ./-new | cut -c-10"),
                "6\n-rw-r-----\n");
  expect_prints(run("echo 12 >n; chmod 604 n; bigmul mul @n @n -on; cat n; ls -l n | cut -c-10"),
                "144\n-rw----r--\n");
}

TEST(Output, WritesThroughLinksPipesAndDescriptors) {
  expect_prints(run(R"(mkdir d; ln -s real d/link; ln -s d/link outer
    bigmul mul 2 3 -o outer && cat d/real && bigmul mul 2 4 -o outer && cat d/real
    test -L outer && test -L d/link)"),
                "6\n8\n");
  expect_prints(run("mkfifo p; cat p & bigmul mul 2 3 -o p; wait; test -p p"), "6\n");
  expect_prints(run("echo before; bigmul mul 2 3 -o /dev/stdout; echo after"),
                "before\n6\nafter\n");
  expect_prints(run("echo old >f; bigmul mul 2 3 -o /dev/fd/5 5>>f; cat f"), "old\n6\n");
}

// The operand is bad too, so the message shows which was checked first.
TEST(Output, IsCheckedBeforeTheWork) {
  expect_fails(run("bigmul mul x 3 -o absent/f"), "folder of 'absent/f': No such file");
  expect_fails(run("bigmul mul x 3 -o ."), "cannot write '.': Is a directory");
  expect_fails(run("bigmul mul x 3 -o ''"), "cannot write ''");
  expect_fails(run("ln -s loop loop; bigmul mul x 3 -o loop"), "symbolic links");
  expect_fails(run("bigmul mul x 3 >&-"), "cannot write standard output");
  if (geteuid() != 0) {
    expect_fails(run("echo old >f; chmod 444 f; bigmul mul x 3 -o f"), "Permission denied");
  }
}

TEST(Output, ReportsAFullDiskOrAClosedPipe) {
  if (access("/dev/full", W_OK) == 0) {
    expect_fails(run("bigmul mul 2 3 >/dev/full"), "standard output: No space left");
    expect_fails(run("bigmul --help >/dev/full"), "standard output: No space left");
  }
  expect_fails(run("yes 2 3 | { bigmul mul; echo $? >status; } | true; exit $(cat status)"),
               "cannot write standard output: Broken pipe");
}

TEST(Output, KeepsTheOlderFileAfterAFailure) {
  const Shell shell;
  shell.write("f", "old\n");
  expect_fails(shell.run("bigmul mul -o f", "2 3\nx y\n"), "line 2");
  expect_fails(shell.run("ulimit -f 1; bigmul mul - 1 -o f", std::string(5000, '7')),
               "cannot write 'f': File too large");
  expect_prints(shell.run("ls -A; cat f"), "f\nold\n");
}

// The program runs in the foreground, since a shell makes background jobs ignore Ctrl-C.
TEST(Output, KeepsTheOlderFileAfterASignal) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const auto inherited = std::signal(signal, SIG_DFL);
    const Outcome outcome = run("signal=" + std::to_string(signal) + R"(
      mkdir d; echo old >d/f
      {
        echo 2 3
        for i in $(seq 2000); do test -s d/.bigmul-* && break; sleep 0.01; done
        kill -$signal $(cat pid)
      } | sh -c 'echo $$ >pid; exec bigmul mul -o d/f'
      echo $?; ls -A d; cat d/f)");
    std::signal(signal, inherited);
    EXPECT_EQ(outcome.out, std::to_string(128 + signal) + "\nf\nold\n");
  }
}

}  // namespace
}  // namespace bigmul::test
