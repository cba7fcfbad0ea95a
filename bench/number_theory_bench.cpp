// Times modular powers, Euclid's algorithm and the primality test beside GMP's. The argument is the
// size of the operands in limbs.
#include <benchmark/benchmark.h>
#include <gmp.h>

#include <algorithm>
#include <bigmul/number_theory.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "operands.hpp"

namespace bigmul::bench {
namespace {

// One value for both libraries. GMP reads the Integer's own limbs.
class Operand {
 public:
  explicit Operand(Integer value) : ours_(std::move(value)) {
    mpz_roinit_n(&gmp_, ours_.limbs().data(), std::ssize(ours_.limbs()));
  }
  Operand(const Operand&) = delete;
  Operand& operator=(const Operand&) = delete;
  ~Operand() = default;

  [[nodiscard]] const Integer& ours() const { return ours_; }
  [[nodiscard]] mpz_srcptr gmp() const { return &gmp_; }

 private:
  Integer ours_;
  __mpz_struct gmp_{};
};

enum class Library { bigmul, gmp };

std::size_t size_of(const benchmark::State& state) {
  return static_cast<std::size_t>(state.range(0));
}

Integer random_odd(std::size_t size, unsigned seed) {
  return Integer::from_limbs(random_limbs(size, seed)) | 1;
}

// Times ours() or theirs(result), which must give the same value.
template <class Ours, class Theirs>
void race(benchmark::State& state, Library library, Ours ours, Theirs theirs) {
  mpz_t result;
  mpz_init(result);
  theirs(result);
  const Integer expected =
      Integer::from_limbs({mpz_limbs_read(result), mpz_size(result)}, mpz_sgn(result) < 0);
  if (ours() != expected) state.SkipWithError("the libraries disagree");
  for ([[maybe_unused]] const auto iteration : state) {
    if (library == Library::bigmul) {
      benchmark::DoNotOptimize(ours());
    } else {
      theirs(result);
    }
  }
  mpz_clear(result);
}

// The exponent is as long as the modulus, up to 4096 bits.
void time_pow_mod(benchmark::State& state, Library library) {
  const Operand base(random_odd(size_of(state), 1));
  const Operand exponent(random_odd(std::min<std::size_t>(size_of(state), 64), 2));
  const Operand m(random_odd(size_of(state), 3));
  race(
      state, library, [&] { return pow_mod(base.ours(), exponent.ours(), m.ours()); },
      [&](mpz_ptr result) { mpz_powm(result, base.gmp(), exponent.gmp(), m.gmp()); });
}

void time_gcd(benchmark::State& state, Library library) {
  const Operand a(random_odd(size_of(state), 1));
  const Operand b(random_odd(size_of(state), 2));
  race(
      state, library, [&] { return gcd(a.ours(), b.ours()); },
      [&](mpz_ptr result) { mpz_gcd(result, a.gmp(), b.gmp()); });
}

void time_invert_mod(benchmark::State& state, Library library) {
  const Operand m(random_odd(size_of(state), 1));
  Integer unit = random_odd(size_of(state), 2);
  while (gcd(unit, m.ours()) != 1) ++unit;
  const Operand a(unit);
  race(
      state, library, [&] { return *invert_mod(a.ours(), m.ours()); },
      [&](mpz_ptr result) { mpz_invert(result, a.gmp(), m.gmp()); });
}

void time_jacobi(benchmark::State& state, Library library) {
  const Operand a(random_odd(size_of(state), 1));
  const Operand n(random_odd(size_of(state), 2));
  race(
      state, library, [&] { return jacobi(a.ours(), n.ours()); },
      [&](mpz_ptr result) { mpz_set_si(result, mpz_jacobi(a.gmp(), n.gmp())); });
}

// Asked for up to 24 rounds, GMP 6.2 also runs just the Baillie-PSW test.
void time_prime_test(benchmark::State& state, Library library) {
  const Operand prime(next_prime(random_odd(size_of(state), 1)));
  race(
      state, library, [&] { return is_probable_prime(prime.ours()); },
      [&](mpz_ptr result) {
        mpz_set_ui(result, mpz_probab_prime_p(prime.gmp(), 24) != 0 ? 1 : 0);
      });
}

// The libraries take turns, so that a slow spell of the machine hits them alike.
void add(const std::string& name, void (*time)(benchmark::State&, Library),
         const std::vector<std::int64_t>& sizes) {
  for (const std::int64_t size : sizes) {
    benchmark::RegisterBenchmark((name + "/bigmul").c_str(), time, Library::bigmul)->Arg(size);
    benchmark::RegisterBenchmark((name + "/gmp").c_str(), time, Library::gmp)->Arg(size);
  }
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  using namespace bigmul::bench;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  add("pow_mod", time_pow_mod, {1, 4, 8, 16, 32, 48, 64, 128, 1000});
  add("gcd", time_gcd, {1, 4, 32, 300, 3000, 30000});
  add("invert_mod", time_invert_mod, {4, 32, 300, 3000});
  add("jacobi", time_jacobi, {1, 4, 32, 3000});
  add("is_probable_prime", time_prime_test, {1, 4, 16, 32});
  benchmark::RunSpecifiedBenchmarks();
}
