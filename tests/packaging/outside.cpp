// A user's program. It fails unless every algorithm is exact, however it was built and linked.
#include <bigmul/bigmul.hpp>

#include <cstdio>
#include <limits>
#include <random>
#include <stdexcept>
#include <vector>

namespace {

using bigmul::Algorithm;
using bigmul::Integer;
using bigmul::Limb;

// Schoolbook rounds nothing, so no floating-point flag can reach it.
bool algorithms_agree(const Integer& a, const Integer& b) {
  const Integer expected = multiply(a, b, Algorithm::schoolbook);
  bool agree = true;
  for (const auto algorithm :
       {Algorithm::automatic, Algorithm::karatsuba, Algorithm::fft, Algorithm::ntt}) {
    agree = agree && multiply(a, b, algorithm) == expected;
  }
  return agree;
}

bool products_are_exact() {
  std::mt19937_64 random(1);
  const auto draw = [&](std::size_t size) {
    std::vector<Limb> limbs(size);
    for (Limb& limb : limbs) limb = random();
    return Integer::from_limbs(limbs);
  };
  for (std::size_t size = 1; size < 12'000; size += 1 + size / 3) {
    if (!algorithms_agree(draw(size), draw(size))) return false;
  }
  // Every digit is as large as it can be, which is what strains a transform's rounding.
  for (unsigned width = 10; width <= 22; ++width) {
    const Integer ones = (Integer(1) << (width * 8000)) - 1;
    const Integer halves = (ones / ((1 << width) - 1)) << (width - 1);
    if (!algorithms_agree(halves, halves) || !algorithms_agree(halves, ones)) return false;
  }
  return true;
}

// The modulus leaves no slack in the quotients that are estimated in doubles.
bool residues_are_exact() {
  constexpr Limb kModulus = ~Limb{0} - 58;
  std::mt19937_64 random(2);
  std::vector<Limb> a(3000);
  std::vector<Limb> b(3000);
  for (Limb& x : a) x = random() % kModulus;
  for (Limb& x : b) x = random() % kModulus;
  const std::vector<Limb> residues = bigmul::poly::multiply_mod(a, b, kModulus);
  const std::vector<Integer> whole = bigmul::poly::multiply(
      std::vector<Integer>(a.begin(), a.end()), std::vector<Integer>(b.begin(), b.end()));
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if (whole[i] % kModulus != residues[i]) return false;
  }
  return true;
}

bool exceptions_arrive() {
  try {
    return Integer::parse("12x") == 0;
  } catch (const std::invalid_argument&) {
    return true;
  }
}

// Where this program has not asked for other modes, loading the library must not bring them.
bool modes_survive() {
#ifdef __FAST_MATH__
  return true;
#else
  const volatile double least = std::numeric_limits<double>::min();
  const volatile long double one = 1;
  return least / 2 != 0 && one + std::numeric_limits<long double>::epsilon() != one;
#endif
}

}  // namespace

#ifdef __SIZEOF_FLOAT128__
// CMake builds a user's program in GNU mode, where this is a floating-point type.
static_assert(!std::is_constructible_v<bigmul::Integer, __float128>, "it would be rounded");
#endif

int main() {
  bigmul::set_threads(0);
  if (!products_are_exact()) return std::puts("a product is wrong"), 1;
  if (!exceptions_arrive()) return std::puts("bad text did not throw"), 1;
  if (!residues_are_exact()) return std::puts("a residue is wrong"), 1;
  constexpr long long kWide = 123456789012345;  // as a literal double, a flag could narrow it
  if (Integer(static_cast<double>(kWide)) != kWide) return std::puts("a double is wrong"), 1;
  if (!modes_survive()) return std::puts("the floating-point modes have changed"), 1;
  std::puts((Integer::parse("123456789123456789123456789") * -987654321).to_string().c_str());
}
