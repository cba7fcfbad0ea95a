// Times Fourier transforms beside FFTW and polynomial products beside NTL, on one thread, as CSV.
// Usage: transform_bench fourier|polynomial [--benchmark_filter=...]
#include <NTL/lzz_pX.h>
#include <NTL/version.h>
#include <benchmark/benchmark.h>
#include <fftw3.h>

#include <bigmul/fourier.hpp>
#include <bigmul/polynomial.hpp>
#include <bigmul/runtime.hpp>
#include <cstdio>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "operands.hpp"
#include "table_reporter.hpp"
#include "timing.hpp"

namespace bigmul::bench {
namespace {

using Complex = std::complex<double>;

// Points with FFTW's alignment. They are zeros, which take as long as any others and, unlike them,
// survive repeated transforms without overflowing.
class Points {
 public:
  explicit Points(std::size_t size) : data_(fftw_alloc_complex(size), fftw_free), size_(size) {
    std::ranges::fill(span(), Complex());
  }

  [[nodiscard]] fftw_complex* data() const { return data_.get(); }
  [[nodiscard]] std::span<Complex> span() const {
    return {reinterpret_cast<Complex*>(data()), size_};
  }

 private:
  std::unique_ptr<fftw_complex, decltype(&fftw_free)> data_;
  std::size_t size_;
};

void time_fft(benchmark::State& state) {
  const Points x(size_of(state));
  fourier::fft(x.span());  // builds the tables
  repeat(state, [&] { fourier::fft(x.span()); });
}

// FFTW remembers what it has measured, so only the first turn at a size takes long to plan.
template <bool kInPlace>
void time_fftw(benchmark::State& state) {
  const Points x(size_of(state));
  const Points y(size_of(state));
  const std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)> plan(
      fftw_plan_dft_1d(static_cast<int>(size_of(state)), x.data(), (kInPlace ? x : y).data(),
                       FFTW_FORWARD, FFTW_MEASURE),
      fftw_destroy_plan);
  std::ranges::fill(x.span(), Complex());
  repeat(state, [&] { fftw_execute(plan.get()); });
}

// Primes with no useful roots of unity.
constexpr Limb kPrime30 = (Limb{1} << 30) - 35;
constexpr Limb kPrime60 = (Limb{1} << 60) - 93;

std::vector<Limb> random_residues(std::size_t degree, Limb modulus, unsigned seed) {
  std::vector<Limb> a = random_limbs(degree + 1, seed);
  for (Limb& x : a) x %= modulus;
  return a;
}

template <Limb kModulus>
void time_multiply_mod(benchmark::State& state) {
  const std::vector<Limb> a = random_residues(size_of(state), kModulus, 1);
  const std::vector<Limb> b = random_residues(size_of(state), kModulus, 2);
  repeat(state, [&] { benchmark::DoNotOptimize(poly::multiply_mod(a, b, kModulus)); });
}

NTL::zz_pX to_ntl(const std::vector<Limb>& a) {
  NTL::zz_pX x;
  for (long i = std::ssize(a); i-- != 0;) {
    SetCoeff(x, i, static_cast<long>(a[static_cast<std::size_t>(i)]));
  }
  return x;
}

template <Limb kModulus>
void time_ntl(benchmark::State& state) {
  NTL::zz_p::init(static_cast<long>(kModulus));
  const std::vector<Limb> a = random_residues(size_of(state), kModulus, 1);
  const std::vector<Limb> b = random_residues(size_of(state), kModulus, 2);
  const NTL::zz_pX x = to_ntl(a);
  const NTL::zz_pX y = to_ntl(b);
  NTL::zz_pX product;
  repeat(state, [&] { mul(product, x, y); });
  if (product != to_ntl(poly::multiply_mod(a, b, kModulus))) {
    throw std::logic_error("the products differ at degree " + std::to_string(size_of(state)));
  }
}

struct Contender {
  const char* name;
  void (*time)(benchmark::State&);
};

void compare(const char* unit, const std::vector<std::int64_t>& sizes,
             std::initializer_list<Contender> contenders) {
  constexpr int kTurns = 4;
  for (const std::int64_t size : sizes) {
    for (int turn = 0; turn < kTurns; ++turn) {
      for (const auto& [name, time] : contenders) {
        add_turn(name, static_cast<std::size_t>(size), time);
      }
    }
  }
  std::vector<std::string> names;
  for (const Contender& contender : contenders) names.emplace_back(contender.name);
  TableReporter reporter(names, unit);
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

void compare_fourier() {
  benchmark::AddCustomContext("fftw", fftw_version);
  std::vector<std::int64_t> sizes = benchmark::CreateRange(1 << 6, 1 << 20, 2);
  sizes.insert(sizes.end(), {1000, 1009, 1536, 44'100, 100'003, 1'000'000});
  std::ranges::sort(sizes);
  compare(
      "points", sizes,
      {{"bigmul", time_fft}, {"fftw", time_fftw<true>}, {"fftw_out_of_place", time_fftw<false>}});
}

void compare_polynomials() {
  benchmark::AddCustomContext("ntl", NTL_VERSION);
  compare("degree", benchmark::CreateRange(8, 1 << 19, 2),
          {{"bigmul_30", time_multiply_mod<kPrime30>},
           {"ntl_30", time_ntl<kPrime30>},
           {"bigmul_60", time_multiply_mod<kPrime60>},
           {"ntl_60", time_ntl<kPrime60>}});
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const std::string_view subject = argc == 2 ? argv[1] : "";
  if (subject != "fourier" && subject != "polynomial") {
    std::fputs("Usage: transform_bench fourier|polynomial [--benchmark_filter=...]\n", stderr);
    return 2;
  }
  try {
    benchmark::AddCustomContext("kernels", std::string(bigmul::kernel_name()));
    subject == "fourier" ? bigmul::bench::compare_fourier() : bigmul::bench::compare_polynomials();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "transform_bench: %s\n", error.what());
    return 1;
  }
}
