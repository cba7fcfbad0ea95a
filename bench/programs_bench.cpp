// Times everyday programs on Integer, boost_int and GMP's mpz_class, on one thread, and prints CSV.
// Usage: programs_bench [--benchmark_filter=...]
#include <benchmark/benchmark.h>
#include <gmpxx.h>

#include <bigmul/boost.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/runtime.hpp>

#include <cstdio>
#include <sstream>
#include <string>

#include "programs.hpp"
#include "table_reporter.hpp"
#include "timing.hpp"

namespace bigmul::bench {
namespace {

// Registers a turn of the program, and returns its result as text.
template <class Int>
std::string add_program(const char* contender, std::size_t index) {
  const auto& program = Programs<Int>::kAll[index];
  const auto time = [run = program.run](benchmark::State& state) {
    repeat(state, [run] { benchmark::DoNotOptimize(run()); });
  };
  add_turn(contender, index, time)->ArgName(program.name);
  std::ostringstream text;
  text << program.run();
  return text.str();
}

// Returns whether the three types agree.
bool add_programs() {
  constexpr int kRounds = 3;
  for (std::size_t i = 0; i < Programs<Integer>::kAll.size(); ++i) {
    for (int round = 0; round < kRounds; ++round) {
      const std::string expected = add_program<mpz_class>("mpz_class", i);
      if (add_program<Integer>("Integer", i) != expected ||
          add_program<boost_int>("boost_int", i) != expected) {
        std::fprintf(stderr, "programs_bench: %s is wrong\n", Programs<Integer>::kAll[i].name);
        return false;
      }
    }
  }
  return true;
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("kernels", std::string(bigmul::kernel_name()));
  benchmark::AddCustomContext("gmp", gmp_version);
  if (!bigmul::bench::add_programs()) return 1;
  bigmul::bench::TableReporter reporter({"Integer", "boost_int", "mpz_class"}, "program");
  benchmark::RunSpecifiedBenchmarks(&reporter);
}
