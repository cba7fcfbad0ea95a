// Times n x n limb products by each algorithm and each rival, on one thread, and prints CSV.
// Usage: multiply_bench [MOST_LIMBS] [--benchmark_filter=...]
#include <benchmark/benchmark.h>
#include <gmp.h>

#include <bigmul/fixed.hpp>
#include <bigmul/runtime.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <boost/version.hpp>
#include <cstdio>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "operands.hpp"
#include "table_reporter.hpp"
#include "timing.hpp"

#ifdef BIGMUL_HAVE_FLINT
#include <flint/flint.h>
#include <flint/mpn_extras.h>
#endif

namespace bigmul::bench {
namespace {

using Limbs = std::span<Limb>;
using ConstLimbs = std::span<const Limb>;

// Each times product = a * b.
using Timer = void(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b);

// Hides the operands from the compiler before each product. It would otherwise take the checks and
// the choice of kernel out of the loop, for just those contenders that have them in a header.
template <class Multiply>
void repeat_product(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b,
                    Multiply multiply) {
  const auto hidden = [](auto limbs) {
    auto* data = limbs.data();
    std::size_t size = limbs.size();
    asm volatile("" : "+r"(data), "+r"(size));
    return std::span(data, size);
  };
  repeat(state, [=] { multiply(hidden(product), hidden(a), hidden(b)); });
}

template <Algorithm kAlgorithm>
void time_bigmul(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b) {
  repeat_product(state, product, a, b,
                 [](Limbs p, ConstLimbs x, ConstLimbs y) { multiply(p, x, y, kAlgorithm); });
}

// On spans of fixed extent, so the sizes are known but the overlap is still checked.
template <std::size_t kSize = detail::kDirectSize>
void time_fixed(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b) {
  if constexpr (kSize > 1) {
    if (a.size() < kSize) return time_fixed<kSize - 1>(state, product, a, b);
  }
  repeat_product(state, product, a, b, [](Limbs p, ConstLimbs x, ConstLimbs y) {
    multiply(p.first<2 * kSize>(), x.first<kSize>(), y.first<kSize>());
  });
}

// mpn_mul_n is GMP's quickest way in for operands of one size.
void time_gmp(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b) {
  repeat_product(state, product, a, b, [](Limbs p, ConstLimbs x, ConstLimbs y) {
    mpn_mul_n(p.data(), x.data(), y.data(), std::ssize(x));
  });
}

#ifdef BIGMUL_HAVE_FLINT
void time_flint(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b) {
  repeat_product(state, product, a, b, [](Limbs p, ConstLimbs x, ConstLimbs y) {
    flint_mpn_mul_n(p.data(), x.data(), y.data(), std::ssize(x));
  });
}
#endif

void time_cpp_int(benchmark::State& state, Limbs product, ConstLimbs a, ConstLimbs b) {
  boost::multiprecision::cpp_int x;
  boost::multiprecision::cpp_int y;
  boost::multiprecision::cpp_int z;
  import_bits(x, a.data(), a.data() + a.size(), 64, false);
  import_bits(y, b.data(), b.data() + b.size(), 64, false);
  repeat(state, [&] { boost::multiprecision::multiply(z, x, y); });
  export_bits(z, product.begin(), 64, false);
}

struct Contender {
  const char* name;
  Timer* time;
  std::size_t most_limbs = std::numeric_limits<std::size_t>::max();  // where it nears a second
};

constexpr std::array kContenders = {
    Contender{"automatic", time_bigmul<Algorithm::automatic>},
    Contender{"schoolbook", time_bigmul<Algorithm::schoolbook>, 32'000},
    Contender{"karatsuba", time_bigmul<Algorithm::karatsuba>, 180'000},
    Contender{"fft", time_bigmul<Algorithm::fft>},
    Contender{"ntt", time_bigmul<Algorithm::ntt>},
    Contender{"gmp", time_gmp},
    Contender{"cpp_int", time_cpp_int, 100'000},
    Contender{"fixed", time_fixed<>, detail::kDirectSize},
#ifdef BIGMUL_HAVE_FLINT
    Contender{"flint", time_flint},
#endif
};

bool is_product(ConstLimbs product, ConstLimbs a, ConstLimbs b) {
  constexpr Limb kPrime = 4'294'967'291;
  const auto residue = [](ConstLimbs x) { return mpn_mod_1(x.data(), std::ssize(x), kPrime); };
  return residue(product) == residue(a) * residue(b) % kPrime;
}

void measure(benchmark::State& state, const Contender& contender) {
  const std::size_t size = size_of(state);
  const std::vector<Limb> a = random_limbs(size, 1);
  const std::vector<Limb> b = random_limbs(size, 2);
  std::vector<Limb> product(2 * size);
  contender.time(state, product, a, b);
  if (!is_product(product, a, b)) {
    throw std::logic_error(contender.name + (" is wrong at " + std::to_string(size) + " limbs"));
  }
}

// Each contender has at least two, since the first may have tables to build.
void register_turns(std::size_t most_limbs) {
  for (const std::size_t size : sizes_up_to(most_limbs)) {
    for (int turn = 0; turn < (size <= 100'000 ? 4 : 2); ++turn) {
      for (const Contender& contender : kContenders) {
        if (size <= contender.most_limbs) add_turn(contender.name, size, measure, contender);
      }
    }
  }
}

void run(std::size_t most_limbs) {
  benchmark::AddCustomContext("bigmul", std::string(version()) + ", " + std::string(kernel_name()));
  benchmark::AddCustomContext("compiler", __VERSION__);
  benchmark::AddCustomContext("gmp", gmp_version);
  benchmark::AddCustomContext("boost", BOOST_LIB_VERSION);
#ifdef BIGMUL_HAVE_FLINT
  benchmark::AddCustomContext("flint", FLINT_VERSION);
#endif
  register_turns(most_limbs);
  std::vector<std::string> names;
  for (const Contender& contender : kContenders) names.emplace_back(contender.name);
  TableReporter reporter(names);
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const auto most_limbs = bigmul::bench::most_limbs_argument(argc, argv, 10'000'000);
  if (!most_limbs) {
    std::fputs("Usage: multiply_bench [MOST_LIMBS] [--benchmark_filter=...]\n", stderr);
    return 2;
  }
  try {
    bigmul::bench::run(*most_limbs);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "multiply_bench: %s\n", error.what());
    return 1;
  }
}
