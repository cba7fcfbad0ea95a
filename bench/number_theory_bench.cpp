// Times modular powers, Euclid's algorithm and the primality test beside GMP's. The argument is the
// size of the operands in limbs.
#include <benchmark/benchmark.h>
#include <gmp.h>

#include <algorithm>
#include <bigmul/number_theory.hpp>
#include <cstdint>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "operands.hpp"
#include "timing.hpp"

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

Integer random_odd(std::size_t size, unsigned seed) {
  return Integer::from_limbs(random_limbs(size, seed)) | 1;
}

// Times ours(turn) or theirs(result, turn), which must give the same value, as the turn cycles
// below `turns`.
template <class Ours, class Theirs>
void race(benchmark::State& state, Library library, std::size_t turns, Ours ours, Theirs theirs) {
  mpz_t result;
  mpz_init(result);
  std::size_t turn = 0;
  theirs(result, turn);
  const Integer expected =
      Integer::from_limbs({mpz_limbs_read(result), mpz_size(result)}, mpz_sgn(result) < 0);
  if (ours(turn) != expected) state.SkipWithError("the libraries disagree");
  for ([[maybe_unused]] const auto iteration : state) {
    if (library == Library::bigmul) {
      benchmark::DoNotOptimize(ours(turn));
    } else {
      theirs(result, turn);
    }
    if (++turn == turns) turn = 0;
  }
  mpz_clear(result);
}

// Times Euclid's algorithm on odd coprime pairs. They are many, since a branch predictor would
// learn the steps of one short pair by heart.
template <class Ours, class Theirs>
void race_on_pairs(benchmark::State& state, Library library, Ours ours, Theirs theirs) {
  const auto turns = static_cast<unsigned>(4096 / size_of(state) + 1);
  std::deque<Operand> a;
  std::deque<Operand> b;
  for (unsigned turn = 0; turn < turns; ++turn) {
    b.emplace_back(random_odd(size_of(state), 2 * turn));
    Integer unit = random_odd(size_of(state), 2 * turn + 1);
    while (gcd(unit, b.back().ours()) != 1) unit += 2;
    a.emplace_back(std::move(unit));
  }
  race(
      state, library, turns, [&](std::size_t i) { return ours(a[i].ours(), b[i].ours()); },
      [&](mpz_ptr result, std::size_t i) { theirs(result, a[i].gmp(), b[i].gmp()); });
}

// The exponent is as long as the modulus, up to 4096 bits.
void time_pow_mod(benchmark::State& state, Library library) {
  const Operand base(random_odd(size_of(state), 1));
  const Operand exponent(random_odd(std::min<std::size_t>(size_of(state), 64), 2));
  const Operand m(random_odd(size_of(state), 3));
  race(
      state, library, 1,
      [&](std::size_t /*turn*/) { return pow_mod(base.ours(), exponent.ours(), m.ours()); },
      [&](mpz_ptr result, std::size_t /*turn*/) {
        mpz_powm(result, base.gmp(), exponent.gmp(), m.gmp());
      });
}

void time_gcd(benchmark::State& state, Library library) {
  race_on_pairs(state, library, gcd, mpz_gcd);
}

void time_invert_mod(benchmark::State& state, Library library) {
  race_on_pairs(
      state, library, [](const Integer& a, const Integer& m) { return *invert_mod(a, m); },
      mpz_invert);
}

void time_jacobi(benchmark::State& state, Library library) {
  race_on_pairs(state, library, jacobi, [](mpz_ptr result, mpz_srcptr a, mpz_srcptr n) {
    mpz_set_si(result, mpz_jacobi(a, n));
  });
}

// Asked for up to 24 rounds, GMP 6.2 also runs just the Baillie-PSW test.
void time_prime_test(benchmark::State& state, Library library) {
  const Operand prime(next_prime(random_odd(size_of(state), 1)));
  race(
      state, library, 1, [&](std::size_t /*turn*/) { return is_probable_prime(prime.ours()); },
      [&](mpz_ptr result, std::size_t /*turn*/) {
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
