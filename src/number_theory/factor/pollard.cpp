// Pollard's two methods: rho (1975) and p - 1 (1974).
#include <algorithm>
#include <utility>
#include <vector>

#include "kernels/linear.hpp"
#include "number_theory/batch_ring.hpp"
#include "number_theory/factor/methods.hpp"
#include "number_theory/factor/smooth_exponent.hpp"
#include "number_theory/power.hpp"

namespace bigmul::detail {
namespace {

// Modulo a prime p, the walk y -> y^2 + c repeats after about sqrt(p) steps. As Brent (1980) does,
// it compares one point with a later stretch of the walk, whose length doubles each round. Each
// lane has a c of its own, from `first_constant` up. Returns what BatchRing::common_divisor does.
Integer walk(const BatchRing& ring, Limb first_constant, Search& search) {
  // Curves are faster beyond this many steps in all lanes together.
  constexpr std::size_t kLongestRound = 4096;
  constexpr std::size_t kShortestRound = 16;
  const Elements elements(ring, 5);
  const Limbs c = elements[0];
  const Limbs square = elements[1];  // stands for y, which is a sum and so cannot be subtracted
  const Limbs kept = elements[2];
  const Limbs difference = elements[3];
  const Limbs product = elements[4];
  for (std::size_t lane = 0; lane < ring.lanes(); ++lane) {
    ring.enter(c, lane, first_constant + lane);
  }
  assign(square, c);
  assign(product, c);
  const std::uint64_t ticks = product_ticks(ring.modulus());
  const auto step = [&] {
    search.spend(ring.lanes(), ticks);
    ring.add(square, square, c);
    ring.multiply(square, square, square);
  };
  for (std::size_t length = kShortestRound; length * ring.lanes() <= kLongestRound; length *= 2) {
    assign(kept, square);
    for (std::size_t i = 0; i < length; ++i) step();
    for (std::size_t i = 0; i < length; ++i) {
      step();
      search.spend(ring.lanes(), ticks);
      ring.subtract(difference, kept, square);
      ring.multiply(product, product, difference);
    }
    if (Integer divisor = ring.common_divisor(product); divisor != 1) return divisor;
  }
  return 1;
}

// The first stage of p - 1 raises x to every prime power up to a bound. That makes it 1 modulo each
// p for which p - 1 has no other factor.
struct FirstStage {
  Integer x;
  Integer divisor = 1;  // gcd(x - 1, n)
  Limb last_prime = 0;  // if that is n, the prime that made it so
};

FirstStage run_first_stage(const Ring& ring, const Integer& base, std::uint64_t bound) {
  constexpr std::uint64_t kBitsForEachGcd = 4096;
  const Integer& n = ring.modulus();
  FirstStage stage = {.x = base};
  for_each_smooth_piece(bound, kBitsForEachGcd, [&](const Integer& piece, ConstLimbs primes) {
    if (stage.divisor != 1) return;
    Integer raised = power(ring, stage.x, piece);
    if (Integer divisor = gcd(raised - 1, n); divisor != n) {
      stage.divisor = std::move(divisor);
      stage.x = std::move(raised);
      return;
    }
    // Going through the piece again may part the factors, which it found all together.
    for (const auto* prime = primes.data(); stage.divisor == 1; ++prime) {
      stage.x = power(ring, stage.x, *prime);
      stage.divisor = gcd(stage.x - 1, n);
      stage.last_prime = *prime;
    }
  });
  return stage;
}

// The first gcd above 1 of n and the product of x^q - 1 over the primes q in (low, high], or 1.
Integer run_second_stage(const Ring& ring, const Integer& x, std::uint64_t low,
                         std::uint64_t high) {
  constexpr std::size_t kPrimesForEachGcd = 2048;
  constexpr std::size_t kGaps = 32;  // a longer gap is crossed in several strides
  const Elements gaps(ring, kGaps);  // x^2, x^4, ...
  ring.enter(gaps[0], x * x % ring.modulus());
  for (std::size_t i = 1; i < kGaps; ++i) ring.multiply(gaps[i], gaps[i - 1], gaps[0]);

  const Elements elements(ring, 4);
  const Limbs x_to_q = elements[0];
  const Limbs minus_one = elements[1];
  const Limbs term = elements[2];
  const Limbs product = elements[3];
  std::uint64_t q = (low - 1) | 1;
  raise(ring, x_to_q, x, q);
  ring.enter(minus_one, ring.modulus() - 1);
  assign(product, minus_one);

  Integer divisor = 1;
  std::size_t count = 0;
  for_each_odd_prime(high, [&](std::uint64_t prime) {
    if (prime <= low || divisor != 1) return;
    while (q != prime) {
      const std::uint64_t stride = std::min<std::uint64_t>((prime - q) / 2, kGaps);
      ring.multiply(x_to_q, x_to_q, gaps[stride - 1]);
      q += 2 * stride;
    }
    assign(term, x_to_q);
    ring.add(term, minus_one);
    ring.multiply(product, product, term);
    if (++count % kPrimesForEachGcd == 0) divisor = gcd(ring.leave(product), ring.modulus());
  });
  return gcd(ring.leave(product), ring.modulus());
}

Divisor if_proper(const Integer& divisor, const Integer& n) {
  return divisor != 1 && divisor != n ? Divisor(divisor) : std::nullopt;
}

}  // namespace

Divisor split_by_rho(const Integer& n, Search& search) {
  search.begin("Pollard's rho", n.bit_length());
  const auto ring = make_batch_ring(n);
  // Walks that met all the primes in the same round are replaced by others.
  for (Limb constant = 1;; constant += ring->lanes()) {
    const Integer divisor = walk(*ring, constant, search);
    if (divisor != n) return if_proper(divisor, n);
  }
}

Divisor split_by_p_minus_1(const Integer& n, std::uint64_t bound, Search& search) {
  constexpr std::uint64_t kSecondStage = 16;
  search.begin("Pollard's p - 1", n.bit_length());
  const MeteredRing ring(n, search);
  for (Integer base = 3;;) {
    const FirstStage stage = run_first_stage(ring, base, bound);
    if (stage.divisor == 1) {
      return if_proper(run_second_stage(ring, stage.x, bound, kSecondStage * bound), n);
    }
    if (stage.divisor != n) return stage.divisor;
    // One prime completed the base's order modulo every p. Without it, the orders may yet differ.
    base = power(ring, base, stage.last_prime);
    if (const Integer divisor = gcd(base - 1, n); divisor != 1) return if_proper(divisor, n);
  }
}

}  // namespace bigmul::detail
