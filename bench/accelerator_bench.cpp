// Times GMP's mpz functions beside the accelerator's, on one thread, and prints CSV. Each row is a
// size as src/interop/accelerator/thresholds.hpp reckons it, and below a threshold both are GMP's.
// Usage: accelerator_bench [--benchmark_filter=...]
#include <benchmark/benchmark.h>
#include <dlfcn.h>
#include <gmpxx.h>

#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "operands.hpp"
#include "table_reporter.hpp"
#include "timing.hpp"

namespace bigmul::bench {
namespace {

struct Operands {
  mpz_class a, b;     // of the row's size; b is odd
  mpz_class product;  // of those
  mpz_class longer;   // of twice the size
  mpz_class exponent;
  std::string digits;
};

// Enough of them that neither side gains from a remembered divisor or remembered branches.
std::vector<Operands> make_operands(std::size_t size) {
  gmp_randclass random(gmp_randinit_lc_2exp_size, 64);
  std::vector<Operands> all(1 + 2000 / size);
  for (Operands& x : all) {
    x.a = random.get_z_bits(64 * size);
    x.b = random.get_z_bits(64 * size) | 1;
    x.product = x.a * x.b;
    x.longer = random.get_z_bits(128 * size);
    x.exponent = random.get_z_bits(128);
    x.digits.assign(19 * size, '7');
  }
  return all;
}

struct Operation {
  std::string name;
  std::size_t most_limbs;
  const char* symbol;
  std::function<void(void* function, Operands& x)> call;
};

template <class Function, class Call>
Operation operation(const char* name, std::size_t most_limbs, const char* symbol,
                    Function* /*like*/, Call call) {
  return {name, most_limbs, symbol,
          [call](void* function, Operands& x) { call(reinterpret_cast<Function*>(function), x); }};
}

mpz_ptr z(mpz_class& value) { return value.get_mpz_t(); }

std::vector<Operation> operations() {
  static mpz_class q;
  static mpz_class r;
  static std::vector<char> text(2'100'000);
  return {
      operation("mul", 100'000, "__gmpz_mul", mpz_mul,
                [](auto f, Operands& x) { f(z(q), z(x.a), z(x.b)); }),
      operation("square", 100'000, "__gmpz_mul", mpz_mul,
                [](auto f, Operands& x) { f(z(q), z(x.a), z(x.a)); }),
      operation("addmul", 100'000, "__gmpz_addmul", mpz_addmul,
                [](auto f, Operands& x) { f(z(x.longer), z(x.a), z(x.b)); }),
      operation("ui_pow_ui", 100'000, "__gmpz_ui_pow_ui", mpz_ui_pow_ui,
                [](auto f, Operands& x) { f(z(q), 257, 8 * mpz_size(z(x.a))); }),
      operation("tdiv_qr", 100'000, "__gmpz_tdiv_qr", mpz_tdiv_qr,
                [](auto f, Operands& x) { f(z(q), z(r), z(x.longer), z(x.b)); }),
      operation("tdiv_q", 100'000, "__gmpz_tdiv_q", mpz_tdiv_q,
                [](auto f, Operands& x) { f(z(q), z(x.longer), z(x.b)); }),
      operation("divexact", 100'000, "__gmpz_divexact", mpz_divexact,
                [](auto f, Operands& x) { f(z(q), z(x.product), z(x.b)); }),
      operation("sqrt", 100'000, "__gmpz_sqrt", mpz_sqrt,
                [](auto f, Operands& x) { f(z(q), z(x.a)); }),
      operation("gcd", 10'000, "__gmpz_gcd", mpz_gcd,
                [](auto f, Operands& x) { f(z(q), z(x.a), z(x.b)); }),
      operation("gcdext", 10'000, "__gmpz_gcdext", mpz_gcdext,
                [](auto f, Operands& x) { f(z(q), z(r), nullptr, z(x.a), z(x.b)); }),
      operation("powm", 1000, "__gmpz_powm", mpz_powm,
                [](auto f, Operands& x) { f(z(q), z(x.a), z(x.exponent), z(x.b)); }),
      operation("powm_ui", 10'000, "__gmpz_powm_ui", mpz_powm_ui,
                [](auto f, Operands& x) { f(z(q), z(x.a), 17, z(x.b)); }),
      operation("get_str", 100'000, "__gmpz_get_str", mpz_get_str,
                [](auto f, Operands& x) { f(text.data(), 10, z(x.a)); }),
      operation("set_str", 100'000, "__gmpz_set_str", mpz_set_str,
                [](auto f, Operands& x) { f(z(q), x.digits.c_str(), 10); }),
  };
}

void measure(benchmark::State& state, const Operation& job, void* library) {
  static std::vector<Operands> operands;
  static std::size_t size = 0;
  if (std::exchange(size, size_of(state)) != size_of(state)) operands = make_operands(size);
  void* const function = dlsym(library, job.symbol);
  job.call(function, operands[0]);  // builds its tables
  std::size_t next = 0;
  repeat(state, [&] {
    job.call(function, operands[next]);
    if (++next == operands.size()) next = 0;
  });
}

void run(void* accelerator) {
  const std::vector<Operation> jobs = operations();
  for (const std::size_t size : sizes_up_to(100'000)) {
    for (const Operation& job : jobs) {
      if (size > job.most_limbs) continue;
      add_turn(("gmp_" + job.name).c_str(), size, measure, job, RTLD_DEFAULT);
      add_turn(job.name.c_str(), size, measure, job, accelerator);
    }
  }
  std::vector<std::string> columns;
  for (const Operation& job : jobs) columns.insert(columns.end(), {"gmp_" + job.name, job.name});
  TableReporter reporter(std::move(columns));
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  void* const accelerator = dlopen(BIGMUL_ACCELERATOR, RTLD_NOW | RTLD_LOCAL);
  if (accelerator == nullptr) {
    std::cerr << dlerror() << '\n';  // NOLINT(concurrency-mt-unsafe)
    return 1;
  }
  bigmul::bench::run(accelerator);
}
