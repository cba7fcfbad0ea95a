// Times products of decimal text by each algorithm, beside converting both ways in bigmul and in
// GMP, on one thread, and prints CSV. The lopsided rows have one operand of a million digits.
// Usage: text_bench [--benchmark_filter=...]
#include <benchmark/benchmark.h>
#include <gmpxx.h>

#include <bigmul/integer.hpp>
#include <bigmul/runtime.hpp>
#include <bigmul/text.hpp>
#include <random>
#include <string>
#include <vector>

#include "table_reporter.hpp"
#include "timing.hpp"

namespace bigmul::bench {
namespace {

constexpr std::size_t kMostDigits = 10'000'000;
constexpr std::size_t kLongDigits = 1'000'000;

template <Algorithm kAlgorithm>
std::string directly(const std::string& a, const std::string& b) {
  return multiply_text(a, b, 10, kAlgorithm);
}

std::string by_integer(const std::string& a, const std::string& b) {
  return (Integer::parse(a) * Integer::parse(b)).to_string();
}

std::string by_gmp(const std::string& a, const std::string& b) {
  return mpz_class(mpz_class(a) * mpz_class(b)).get_str();
}

struct Contender {
  const char* name;
  std::string (*multiply)(const std::string&, const std::string&);
  std::size_t most_digits;
  std::size_t least_other_digits = 0;
};

constexpr Contender kContenders[] = {
    {"auto", directly<Algorithm::automatic>, kMostDigits},
    {"schoolbook", directly<Algorithm::schoolbook>, 3000},
    {"fft", directly<Algorithm::fft>, kMostDigits},
    {"ntt", directly<Algorithm::ntt>, kMostDigits},
    {"integer", by_integer, kMostDigits},
    {"gmp", by_gmp, kMostDigits},
    {"lopsided_auto", directly<Algorithm::automatic>, kLongDigits / 3, kLongDigits},
    {"lopsided_schoolbook", directly<Algorithm::schoolbook>, 300, kLongDigits},
    {"lopsided_fft", directly<Algorithm::fft>, kLongDigits / 3, kLongDigits},
    {"lopsided_ntt", directly<Algorithm::ntt>, kLongDigits / 3, kLongDigits},
};

std::string random_digits(std::size_t count, unsigned seed) {
  std::minstd_rand random(seed);
  std::string digits(count, '0');
  for (char& digit : digits) digit = static_cast<char>('0' + random() % 10);
  digits.front() = '7';
  return digits;
}

void measure(benchmark::State& state, const Contender& contender) {
  const std::string a = random_digits(std::max(size_of(state), contender.least_other_digits), 1);
  const std::string b = random_digits(size_of(state), 2);
  const std::string expected = multiply_text(a, b);
  std::string product;
  if (contender.multiply != by_gmp) contender.multiply(a, b);  // builds its tables
  repeat(state, [&] { product = contender.multiply(a, b); });
  if (product != expected) state.SkipWithError("the products differ");
}

void run() {
  benchmark::AddCustomContext("bigmul", std::string(version()) + ", " + std::string(kernel_name()));
  for (std::size_t size = 10; size <= kMostDigits;
       size = size % 3 == 0 ? size / 3 * 10 : 3 * size) {
    for (const Contender& contender : kContenders) {
      if (size <= contender.most_digits) add_turn(contender.name, size, measure, contender);
    }
  }
  std::vector<std::string> columns;
  for (const Contender& contender : kContenders) columns.emplace_back(contender.name);
  TableReporter reporter(std::move(columns), "digits");
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  bigmul::bench::run();
}
