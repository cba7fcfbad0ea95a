// The order in which the methods are tried, and the books on what they have found.
#include "number_theory/factor/factor.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "natural/primes.hpp"
#include "natural/word.hpp"
#include "number_theory/factor/methods.hpp"
#include "number_theory/primes.hpp"

namespace bigmul {
namespace detail {
namespace {

constexpr std::uint64_t kFreeTestBits = 4096;

// After Fermat's method, a composite goes through rounds of ever greater effort. The first is rho.
// Then come, over and over, one of p - 1 and two of curves. The curves' bound doubles each time,
// until it suits primes of 45 digits and its pairing takes 27 MB.
constexpr std::uint64_t kFirstBound = 125;
constexpr unsigned kMaxDoublings = 17;

struct Part {
  IntegerPower power;
  unsigned round = 0;         // those before it have failed on this number, or on a multiple
  bool tried_fermat = false;  // which can split a number though it failed on a multiple
};

// Keeps the value, and makes the base as small as it can be.
void take_root(IntegerPower& power) {
  IntegerPower root = perfect_power(power.base);
  power = {std::move(root.base), root.exponent * power.exponent};
}

// At every moment the number is the product of the primes and of the parts in both lists. All are
// coprime, so a prime is found just once.
class Factorizer {
 public:
  Factorizer(const Integer& n, Search& search) : search_(search), unsorted_{{{abs(n), 1}}} {}

  void run(const PartFilter& wanted) {
    divide_by_small_primes(unsorted_.back().power.base);
    divide_by_larger_primes(unsorted_.back().power);
    for (sort_parts(wanted); !composites_.empty(); sort_parts(wanted)) {
      // The least advanced goes first, so that under a limit a hard part cannot starve an easy one.
      const auto part = std::ranges::min_element(composites_, {}, [](const Part& p) {
        return std::tuple(p.tried_fermat, p.round, p.power.base.bit_length());
      });
      if (const Divisor divisor = attack(*part)) {
        split(*part, *divisor);
        composites_.erase(part);
      }
    }
  }

  // Call it once, whether or not the run came to its end.
  Factorization finish() {
    for (Part& part : composites_) result_.composites.push_back(std::move(part.power));
    for (Part& part : unsorted_) {
      IntegerPower& power = part.power;
      if (power.base == 1) continue;
      auto& list = power.base.bit_length() > kFreeTestBits ? result_.untested
                   : is_probable_prime(power.base)         ? result_.primes
                                                           : result_.composites;
      list.push_back(std::move(power));
    }
    for (auto* list : {&result_.primes, &result_.composites, &result_.untested}) {
      std::ranges::sort(*list, {}, &IntegerPower::base);
    }
    return std::move(result_);
  }

 private:
  void divide_by_small_primes(Integer& rest) {
    search_.begin("trial division", rest.bit_length());
    if (const std::uint64_t twos = rest.trailing_zeros(); twos != 0) {
      rest >>= twos;
      result_.primes.push_back({2, twos});
    }
    const Integer odd = rest;
    any_small_remainder(odd.limbs(), kSmallPrimeLimit, [&](Limb p, Limb remainder) {
      if (remainder == 0) {
        result_.primes.push_back({p, remove_powers(rest, p)});
        search_.pass(kLimbBits * rest.limbs().size());
      }
      search_.pass(odd.limbs().size());
      return rest.limbs().size() == 1 && rest.limbs()[0] < p * p;
    });
  }

  // Each factor that is left will cost a test for primality, so a long number repays far more.
  void divide_by_larger_primes(IntegerPower& rest) {
    const auto limit = [&] {
      const std::uint64_t bits = std::min<std::uint64_t>(rest.base.bit_length(), 1 << 16);
      return bits * bits / 64;
    };
    if (limit() <= kSmallPrimeLimit) return;
    take_root(rest);
    for_each_odd_prime(limit(), [&](Limb p) {
      if (p < kSmallPrimeLimit || p > limit()) return;
      search_.spend(1, rest.base.limbs().size() + kLimbBits);
      if (remainder_by_limb(rest.base.limbs(), p) != 0) return;
      result_.primes.push_back({p, remove_powers(rest.base, p) * rest.exponent});
    });
  }

  // Moves each new part, as a power of what is no power, to the primes or the composites.
  void sort_parts(const PartFilter& wanted) {
    for (; !unsorted_.empty(); unsorted_.pop_back()) {
      IntegerPower& power = unsorted_.back().power;
      if (power.base == 1) continue;
      take_root(power);
      if (is_prime(power.base, search_)) {
        result_.primes.push_back(std::move(power));
      } else if (!wanted || wanted(power)) {
        composites_.push_back(std::move(unsorted_.back()));
      }
    }
  }

  // One round. A round that succeeds is run again on what is left.
  Divisor attack(Part& part) {
    const Integer& n = part.power.base;
    if (!std::exchange(part.tried_fermat, true)) return split_by_fermat(n, search_);
    Divisor divisor = run_round(n, part.round);
    if (!divisor) ++part.round;
    return divisor;
  }

  Divisor run_round(const Integer& n, unsigned round) {
    if (round == 0) return split_by_rho(n, search_);
    const unsigned doublings = 2 * (round - 1) / 3;
    const std::uint64_t bound = kFirstBound << std::min(doublings, kMaxDoublings);
    if (round % 3 == 1 && doublings <= kMaxDoublings) {
      // It has no vectors, which costs it the most where the number is short. At the length of an
      // RSA key it starts with as much effort as the curves, being far likelier to break one.
      const std::uint64_t bits = std::clamp<std::uint64_t>(n.bit_length(), 128, 2048);
      return split_by_p_minus_1(n, std::bit_ceil(bits * bits / 8192 * bound), search_);
    }
    // About half as many as a prime of the size that suits the bound is expected to need.
    const std::uint64_t count = round_up(isqrt(bound).to<Limb>() * 2 / 3, kCurveCountStep);
    return split_by_curves(n, bound, std::exchange(curves_, curves_ + count), count, search_);
  }

  // Adds coprime parts whose product is the given one. Two that share a factor g give way to g and
  // their quotients by it. A divisor starts afresh, since what found its primes together would
  // again.
  void split(const Part& whole, const Integer& divisor) {
    const auto& [n, exponent] = whole.power;
    std::vector<Part> waiting = {{{divisor, exponent}}, {{n / divisor, exponent}, whole.round}};
    while (!waiting.empty()) {
      Part a = std::move(waiting.back());
      waiting.pop_back();
      if (a.power.base == 1) continue;
      Integer common;
      const auto b = std::ranges::find_if(unsorted_, [&](const Part& other) {
        common = gcd(a.power.base, other.power.base);
        return common != 1;
      });
      if (b == unsorted_.end()) {
        unsorted_.push_back(std::move(a));
        continue;
      }
      const std::uint64_t shared = remove_powers(a.power.base, common) * a.power.exponent +
                                   remove_powers(b->power.base, common) * b->power.exponent;
      waiting.insert(waiting.end(), {a, *b, Part{{common, shared}}});
      unsorted_.erase(b);
    }
  }

  Search& search_;
  std::vector<Part> unsorted_;
  std::vector<Part> composites_;
  Factorization result_;
  std::uint64_t curves_ = 0;  // handed out so far
};

}  // namespace

// Removing the square first, and so on, takes only a logarithmic number of divisions.
std::uint64_t remove_powers(Integer& n, const Integer& divisor) {
  const auto divide = [&] {
    DivMod step = divmod(n, divisor);
    if (step.remainder.is_zero()) n = std::move(step.quotient);
    return step.remainder.is_zero();
  };
  if (!divide()) return 0;
  const std::uint64_t squares = remove_powers(n, divisor * divisor);
  return 2 * squares + (divide() ? 2 : 1);
}

bool is_prime(const Integer& n, Search& search) {
  if (n.bit_length() <= kFreeTestBits) return is_probable_prime(n);
  const auto divides = [](Limb /*p*/, Limb remainder) { return remainder == 0; };
  if (!n.is_odd() || any_small_remainder(n.limbs(), kSmallPrimeLimit, divides)) return false;
  search.begin("primality test", n.bit_length());
  return passes_baillie_psw(MeteredRing(n, search));
}

std::vector<IntegerPower> prime_factors(const Integer& n, Search& search,
                                        const PartFilter& wanted) {
  Factorizer factorizer(n, search);
  factorizer.run(wanted);
  return factorizer.finish().primes;
}

}  // namespace detail

Factorization factor(const Integer& n, const SearchOptions& options) {
  if (n.is_zero()) throw std::domain_error("zero has no factorization");
  detail::Search search(options);
  detail::Factorizer factorizer(n, search);
  try {
    factorizer.run(nullptr);
  } catch (const SearchStopped&) {
    if (!search.stopped()) throw;
  }
  Factorization result = factorizer.finish();
  result.sign = n.sign();
  return result;
}

}  // namespace bigmul
