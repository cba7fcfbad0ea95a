// Times factoring and discrete logarithms beside the programs `gp` (PARI/GP) and `ecm` (GMP-ECM),
// on the same seeded problems. The argument is a size in bits. A time is the mean over the
// problems, as luck decides much of each, and every answer is checked. A program is started once
// for them all.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <bigmul/factor.hpp>
#include <bigmul/random.hpp>
#include <bigmul/runtime.hpp>
#include <chrono>
#include <cstdio>
#include <functional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "timing.hpp"

namespace bigmul::bench {
namespace {

struct Problem {
  Integer answer;
  std::function<Integer()> solve;
  std::string input;  // for another program
};
using Problems = std::vector<Problem>;
using Maker = Problem (*)(std::mt19937_64&, std::size_t bits);

Problem least_factor(const Integer& p, const Integer& q) {
  const Integer n = p * q;
  return {std::min(p, q), [n] { return factor(n).primes[0].base; }, n.to_string()};
}

Problem semiprime(std::mt19937_64& random, std::size_t bits) {
  for (;;) {
    const Integer p = random_prime(random, bits / 2);
    const Integer q = random_prime(random, bits / 2);
    if ((p * q).bit_length() == bits) return least_factor(p, q);
  }
}

Problem factor_of_512_bits(std::mt19937_64& random, std::size_t bits) {
  const Integer p = random_prime(random, bits);
  return least_factor(p, random_prime(random, 512 - bits));
}

// Modulo a prime of 512 bits, in a subgroup whose order is a prime of the given size.
Problem logarithm(std::mt19937_64& random, std::size_t bits) {
  const Integer q = random_prime(random, bits);
  Integer p;
  while (!is_probable_prime(p)) p = 2 * q * random_prime(random, 512 - bits) + 1;
  const Integer base = pow_mod(2, (p - 1) / q, p);
  const Integer x = random_below(random, q);
  const Integer value = pow_mod(base, x, p);
  return {
      x, [=] { return discrete_log(value, base, p).value(); },
      value.to_string() + ",Mod(" + base.to_string() + "," + p.to_string() + ")," + q.to_string()};
}

// The slowest exponent below 2^bits, modulo a safe prime of 512 bits.
Problem bounded_logarithm(std::mt19937_64& /*random*/, std::size_t bits) {
  const Integer p = (Integer(1) << 511) + 1299;
  const Integer bound = Integer(1) << bits;
  const Integer value = pow_mod(3, bound - 1, p);
  return {bound - 1, [=] { return discrete_log_below(value, 3, p, bound).value(); }, ""};
}

// Each contender returns its answers as text.
using Contender = std::function<std::string(const Problems&)>;

Contender ours(unsigned threads) {
  return [threads](const Problems& problems) {
    set_threads(threads);
    std::string answers;
    for (const Problem& problem : problems) answers += problem.solve().to_string() + '\n';
    return answers;
  };
}

// The program reads a line for each problem.
Contender program(const std::string& command, const std::string& before = "",
                  const std::string& after = "") {
  return [=](const Problems& problems) {
    std::string script = command + " <<'END'\n";
    for (const Problem& problem : problems) {
      script.append(before).append(problem.input).append(after).append("\n");
    }
    script += "END\n";
    std::string answers;
    if (std::FILE* const pipe = popen(script.c_str(), "r")) {
      for (int c = 0; (c = std::fgetc(pipe)) != EOF;) answers += static_cast<char>(c);
      pclose(pipe);
    }
    return answers;
  };
}

Contender gp(const std::string& before, const std::string& after) {
  return program("gp -q -f -s 256M -D nbthreads=1", before, after);
}

// It is told the size of the factor, by the first bound that its manual gives for that size.
Contender ecm(std::size_t factor_bits) {
  const char* const bound = factor_bits <= 70 ? "11e3" : factor_bits <= 90 ? "5e4" : "25e4";
  return program(std::string("ecm -q -one -c 1000000 ") + bound);
}

void time_problems(benchmark::State& state, Maker make, std::size_t count,
                   const Contender& contender) {
  std::mt19937_64 random(size_of(state));
  Problems problems;
  while (problems.size() < count) problems.push_back(make(random, size_of(state)));
  for ([[maybe_unused]] const auto iteration : state) {
    const auto start = std::chrono::steady_clock::now();
    const std::string answers = contender(problems);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    state.SetIterationTime(time.count() / static_cast<double>(count));
    const auto answered = [&](const Problem& problem) {
      return answers.find(problem.answer.to_string()) != std::string::npos;
    };
    if (!std::ranges::all_of(problems, answered)) state.SkipWithError("an answer is missing");
  }
}

void add(const std::string& name, Maker make, std::size_t bits, std::size_t count,
         std::vector<std::pair<std::string, Contender>> others = {}) {
  others.insert(others.begin(), {{"bigmul", ours(1)}, {"bigmul_threads", ours(0)}});
  for (const auto& [who, contender] : others) {
    benchmark::RegisterBenchmark((name + '/').append(who).c_str(), time_problems, make, count,
                                 contender)
        ->Arg(static_cast<std::int64_t>(bits))
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }
}

void add_all() {
  const Contender gp_factor = gp("factor(", ")[1,1]");
  using Size = std::pair<std::size_t, std::size_t>;  // bits, and how many problems
  // At this size a curve of GMP-ECM's often finds both primes, and so neither.
  add("semiprime", semiprime, 96, 32, {{"gp", gp_factor}});
  for (const auto& [bits, count] : {Size{128, 16}, {150, 12}, {180, 4}}) {
    add("semiprime", semiprime, bits, count, {{"gp", gp_factor}, {"ecm", ecm(bits / 2)}});
  }
  add("factor_of_512_bits", factor_of_512_bits, 64, 4, {{"ecm", ecm(64)}});
  add("logarithm", logarithm, 40, 4, {{"gp", gp("znlog(", ")")}});
  add("logarithm", logarithm, 48, 4);
  add("bounded_logarithm", bounded_logarithm, 40, 1);
  add("bounded_logarithm", bounded_logarithm, 48, 1);
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  bigmul::bench::add_all();
  benchmark::RunSpecifiedBenchmarks();
}
