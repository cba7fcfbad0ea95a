#include "cli/commands/calc/functions.hpp"

#include <algorithm>
#include <array>
#include <bigmul/number_theory.hpp>
#include <bigmul/random.hpp>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

#include "cli/commands/calc/guarded.hpp"
#include "cli/commands/calc/notation.hpp"
#include "cli/commands/calc/searches.hpp"

namespace bigmul::cli::calc {
namespace {

using guarded::bits;
using guarded::count;

template <auto kMember>
Values property(Arguments x, Context /*context*/) {
  return values((x[0].*kMember)());
}

template <auto kGuarded>
Values unary(Arguments x, Context context) {
  return values(kGuarded(x[0], context.budget));
}

template <auto kGuarded>
Values binary(Arguments x, Context context) {
  return values(kGuarded(x[0], x[1], context.budget));
}

// For what takes one pass.
template <class Operator>
Values linear(Arguments x, Context /*context*/) {
  return values(Operator()(x[0], x[1]));
}

template <auto kGuarded>
Values fold(Arguments x, Context context) {
  Integer result = x[0];
  for (const Integer& next : x.subspan(1)) result = kGuarded(result, next, context.budget);
  return values(std::move(result));
}

DivMod divide(Arguments x, Context context) {
  context.budget.spend(cost::quotient(bits(x[0]), bits(x[1])));
  return divmod(x[0], x[1]);
}

Values call_divmod(Arguments x, Context context) {
  DivMod result = divide(x, context);
  return values(std::move(result.quotient), std::move(result.remainder));
}

Values call_floor_divmod(Arguments x, Context context) {
  context.budget.spend(cost::quotient(bits(x[0]), bits(x[1])));
  DivMod result = floor_divmod(x[0], x[1]);
  return values(std::move(result.quotient), std::move(result.remainder));
}

Values call_floor_quotient(Arguments x, Context context) {
  return values(std::move(call_floor_divmod(x, context).front()));
}

// The library trusts its caller that the division is exact, but a typed line may be mistaken.
Values call_divide_exact(Arguments x, Context context) {
  DivMod result = divide(x, context);
  if (result.remainder) throw std::domain_error("the division leaves a remainder");
  return values(std::move(result.quotient));
}

Values call_isqrt(Arguments x, Context context) {
  context.budget.spend(2 * cost::power(bits(x[0])));
  return values(isqrt(x[0]));
}

Values call_isqrt_rem(Arguments x, Context context) {
  context.budget.spend(2 * cost::power(bits(x[0])));
  RootRem result = isqrt_rem(x[0]);
  return values(std::move(result.root), std::move(result.remainder));
}

Values call_is_square(Arguments x, Context context) {
  return values(!x[0].is_negative() && call_isqrt_rem(x, context).back().is_zero());
}

Values call_perfect_power(Arguments x, Context context) {
  context.budget.spend(cost::perfect_power(bits(x[0])));
  IntegerPower result = perfect_power(x[0]);
  return values(std::move(result.base), result.exponent);
}

Values call_iroot(Arguments x, Context context) {
  const std::uint64_t degree = count(x[1], "the degree of the root");
  const double root_bits = bits(x[0]) / std::max(1.0, static_cast<double>(degree));
  // A high root takes few steps to reach its length, but a long power at each.
  context.budget.spend((root_bits > 1 ? 5 : 0) * cost::power(bits(x[0])));
  return values(iroot(x[0], degree));
}

Values call_test_bit(Arguments x, Context /*context*/) {
  return values(x[0].test_bit(count(x[1], "the bit's index")));
}

Values call_set_bit(Arguments x, Context context) {
  const std::uint64_t index = count(x[1], "the bit's index");
  if (x.size() == 3 && x[2] != 0 && x[2] != 1) throw std::domain_error("a bit is 0 or 1");
  const bool value = x.size() == 2 || x[2] == 1;
  Integer result = x[0];
  if (result.test_bit(index) != value) {
    context.budget.expect_result(x[1].to_double());
    result.set_bit(index, value);
  }
  return values(std::move(result));
}

Integer paid_gcd(const Integer& a, const Integer& b, Budget& budget) {
  budget.spend(cost::gcd(bits(a), bits(b)));
  return gcd(a, b);
}

// In two steps, since the size of the result is known only from the gcd.
Integer paid_lcm(const Integer& a, const Integer& b, Budget& budget) {
  if (a.is_zero() || b.is_zero()) return 0;
  const Integer common = paid_gcd(a, b, budget);
  budget.spend(cost::quotient(bits(a), bits(common)));
  return abs(guarded::multiply(divide_exact(a, common), b, budget));
}

Values call_extended_gcd(Arguments x, Context context) {
  context.budget.spend(2 * cost::gcd(bits(x[0]), bits(x[1])));
  ExtendedGcd result = extended_gcd(x[0], x[1]);
  return values(std::move(result.gcd), std::move(result.x), std::move(result.y));
}

// What it costs to reduce a modulo m and run Euclid's algorithm on what is left.
double inverse_cost(const Integer& a, const Integer& m) { return 2 * cost::gcd(bits(a), bits(m)); }

Values call_jacobi(Arguments x, Context context) {
  context.budget.spend(inverse_cost(x[0], x[1]));
  return values(jacobi(x[0], x[1]));
}

Values call_mod(Arguments x, Context context) {
  context.budget.spend(cost::quotient(bits(x[0]), bits(x[1])));
  return values(mod(x[0], x[1]));
}

Values call_invert_mod(Arguments x, Context context) {
  context.budget.spend(inverse_cost(x[0], x[1]));
  return values(required(invert_mod(x[0], x[1]),
                         "there is no inverse: the number shares a factor with the modulus"));
}

Values call_pow(Arguments x, Context context) {
  return values(x.size() == 2 ? guarded::pow(x[0], x[1], context.budget)
                              : guarded::pow_mod(x[0], x[1], x[2], context.budget));
}

// What it costs to reduce a modulo m and take so many powers with exponents as long as m.
double powers_cost(double powers, const Integer& a, const Integer& m) {
  return cost::quotient(bits(a), bits(m)) + powers * cost::modular_power(bits(m), bits(m));
}

Values call_sqrt_mod(Arguments x, Context context) {
  context.budget.spend(powers_cost(3, x[0], x[1]));
  return values(required(sqrt_mod(x[0], x[1]), "the number is not a square for this modulus"));
}

Values call_chinese_remainder(Arguments x, Context context) {
  if (x.size() % 2 != 0) throw std::invalid_argument("the last residue has no modulus");
  std::vector<Congruence> congruences;
  double size = 0;
  for (std::size_t i = 0; i < x.size(); i += 2) {
    context.budget.spend(cost::quotient(bits(x[i]), bits(x[i + 1])));
    size += bits(x[i + 1]);
    congruences.push_back({x[i], x[i + 1]});
  }
  context.budget.spend(2 * std::log2(x.size()) * cost::gcd(size / 2, size / 2));
  Congruence result =
      required(chinese_remainder(congruences), "the congruences contradict each other");
  return values(std::move(result.residue), std::move(result.modulus));
}

Values call_sages_crt(Arguments x, Context context) {
  return values(call_chinese_remainder(values(x[0], x[2], x[1], x[3]), context).front());
}

Values call_is_probable_prime(Arguments x, Context context) {
  if (x[0].is_odd() && !x[0].is_negative()) context.budget.spend(powers_cost(3, 0, x[0]));
  return values(is_probable_prime(x[0]));
}

Values call_miller_rabin(Arguments x, Context context) {
  if (x[0].is_odd() && !x[0].is_negative()) context.budget.spend(powers_cost(1, x[1], x[0]));
  return values(miller_rabin(x[0], x[1]));
}

// The mean gap between primes is 0.7 times their bits, and a twentieth of it survives sieving.
// This allows for a search of twice the mean length.
double search_cost(double size) { return (3 + 0.07 * size) * cost::modular_power(size, size); }

Values call_next_prime(Arguments x, Context context) {
  if (!x[0].is_negative()) context.budget.spend(search_cost(bits(x[0])));
  return values(next_prime(x[0]));
}

// PARI/GP alone counts n itself.
Values call_nextprime(Arguments x, Context context) {
  if (call_is_probable_prime(x, context).front() == 1) {
    context.listener.warn(context.offset,
                          "the argument is prime, and this is the prime after it, as in SymPy; for "
                          "PARI/GP's answer, write next_prime(n - 1)");
  }
  return call_next_prime(x, context);
}

Values call_previous_prime(Arguments x, Context context) {
  if (x[0] <= 2) throw std::domain_error("there is no smaller prime");
  context.budget.spend(2 * search_cost(bits(x[0])));
  Integer candidate = x[0] - 1;
  while (!is_probable_prime(candidate)) --candidate;
  return values(std::move(candidate));
}

Values call_random_prime(Arguments x, Context context) {
  const std::uint64_t size = count(x[0], "the number of bits");
  context.budget.expect_result(x[0].to_double());
  context.budget.spend(search_cost(x[0].to_double()));
  return values(random_prime(context.generator, size));
}

Values call_random_bits(Arguments x, Context context) {
  const std::uint64_t size = count(x[0], "the number of bits");
  context.budget.expect_result(x[0].to_double());
  return values(random_bits(context.generator, size));
}

constexpr std::size_t kAny = Function::kAny;

// clang-format off
constexpr auto kOperators = std::to_array<Function>({
    {"+",       "", 2, 2, 1, linear<std::plus<>>},
    {"-",       "", 2, 2, 1, linear<std::minus<>>},
    {"*",       "", 2, 2, 1, binary<guarded::multiply>},
    {"/",       "", 2, 2, 1, [](Arguments x, Context c) { return values(divide(x, c).quotient); }},
    {"%",       "", 2, 2, 1, [](Arguments x, Context c) { return values(divide(x, c).remainder); }},
    {"//",      "", 2, 2, 1, call_floor_quotient},
    {"^",       "", 2, 2, 1, binary<guarded::pow>},
    {"!",       "", 1, 1, 1, unary<guarded::factorial>},
    {"unary -", "", 1, 1, 1, [](Arguments x, Context) { return values(-x[0]); }},
    {"~",       "", 1, 1, 1, [](Arguments x, Context) { return values(~x[0]); }},
    {"<<",      "", 2, 2, 1, binary<guarded::shift_left>},
    {">>",      "", 2, 2, 1, binary<guarded::shift_right>},
    {"&",       "", 2, 2, 1, linear<std::bit_and<>>},
    {"|",       "", 2, 2, 1, linear<std::bit_or<>>},
    {"==",      "", 2, 2, 1, linear<std::equal_to<>>},
    {"!=",      "", 2, 2, 1, linear<std::not_equal_to<>>},
    {"<",       "", 2, 2, 1, linear<std::less<>>},
    {"<=",      "", 2, 2, 1, linear<std::less_equal<>>},
    {">",       "", 2, 2, 1, linear<std::greater<>>},
    {">=",      "", 2, 2, 1, linear<std::greater_equal<>>},
});

// Name, parameters, least and most arguments, results, code and summary.
constexpr auto kFunctions = std::to_array<Function>({
    {"abs", "a", 1, 1, 1, [](Arguments x, Context) { return values(abs(x[0])); },
     "The number without its sign"},
    {"bin", "a", 1, 1, 0,
     [](Arguments x, Context c) { return paid_digits(x[0], 2, c.budget, "0b"); },
     "Prints in base 2, after 0b"},
    {"binomial", "n, k", 2, 2, 1, binary<guarded::binomial>, "The ways to choose k items from n"},
    {"bit_length", "a", 1, 1, 1, property<&Integer::bit_length>, "How many binary digits |a| has"},
    {"chinese_remainder", "r, m, ...", 2, kAny, 2, call_chinese_remainder,
     "The residue and modulus of what is r modulo m for every pair"},
    {"continued_fraction", "a, b", 2, 2, kAny, call_continued_fraction,
     "The terms of the continued fraction of a/b"},
    {"convergents", "a, b", 2, 2, 0, show_convergents, "Prints the convergents of a/b"},
    {"dec", "a", 1, 1, 0, [](Arguments x, Context c) { return paid_digits(x[0], 10, c.budget); },
     "Prints in base 10"},
    {"discrete_log", "value, base, modulus", 3, 3, 1, call_discrete_log,
     "The least x >= 0 with base^x = value"},
    {"discrete_log_below", "value, base, modulus, bound", 4, 4, 1, call_discrete_log_below,
     "The least x >= 0 with base^x = value, if it is below the bound"},
    {"divide_exact", "a, b", 2, 2, 1, call_divide_exact, "a / b, which must leave no remainder"},
    {"divmod", "a, b", 2, 2, 2, call_divmod,
     "The quotient, rounded toward zero, and the remainder"},
    {"euler_phi", "n", 1, 1, 1, call_euler_phi, "How many residues modulo n are coprime to it"},
    {"extended_gcd", "a, b", 2, 2, 3, call_extended_gcd,
     "g, x and y with g = gcd(a, b) = a x + b y"},
    {"factor", "n", 1, 1, kAny, call_factor, "The prime factors in rising order, with repeats"},
    {"factorial", "n", 1, 1, 1, unary<guarded::factorial>, "n!"},
    {"fibonacci", "n", 1, 1, 1, unary<guarded::fibonacci>,
     "Term n of 0, 1, 1, 2, 3, 5 and so on, counting from 0"},
    {"floor_divmod", "a, b", 2, 2, 2, call_floor_divmod,
     "The quotient, rounded down, and the remainder"},
    {"from_base", "\"digits\"[, base]", 1, 2, 1, call_from_base,
     "The number with these digits, in a base from 2 to 36"},
    {"from_bytes", "byte, ...", 1, kAny, 1, call_from_bytes,
     "The number with these bytes, most significant first"},
    {"from_text", "\"text\"", 1, 1, 1, [](Arguments x, Context) { return values(x[0]); },
     "The number whose bytes, most significant first, are the text's"},
    {"gcd", "a, b, ...", 2, kAny, 1, fold<paid_gcd>, "The greatest common divisor"},
    {"hex", "a", 1, 1, 0,
     [](Arguments x, Context c) { return paid_digits(x[0], 16, c.budget, "0x"); },
     "Prints in base 16, after 0x"},
    {"invert_mod", "a, m", 2, 2, 1, call_invert_mod, "The x with a x = 1 modulo m"},
    {"iroot", "a, degree", 2, 2, 1, call_iroot, "The root, rounded toward zero"},
    {"is_negative", "a", 1, 1, 1, property<&Integer::is_negative>, "1 if a < 0, else 0"},
    {"is_odd", "a", 1, 1, 1, property<&Integer::is_odd>, "1 if a is odd, else 0"},
    {"is_primitive_root", "a, m", 2, 2, 1, call_is_primitive_root,
     "1 if the order of a modulo m is euler_phi(m), else 0"},
    {"is_probable_prime", "n", 1, 1, 1, call_is_probable_prime,
     "1 if n passes the Baillie-PSW test, as no known composite does, else 0"},
    {"is_square", "a", 1, 1, 1, call_is_square, "1 if a is the square of an integer, else 0"},
    {"is_zero", "a", 1, 1, 1, property<&Integer::is_zero>, "1 if a is zero, else 0"},
    {"isqrt", "a", 1, 1, 1, call_isqrt, "The square root, rounded down"},
    {"isqrt_rem", "a", 1, 1, 2, call_isqrt_rem, "isqrt(a), and a minus its square"},
    {"jacobi", "a, n", 2, 2, 1, call_jacobi, "The Jacobi symbol, for an odd n > 0"},
    {"last_convergent", "a, b, bound", 3, 3, 2, call_last_convergent,
     "p and q of the last convergent p/q of a/b with q <= bound"},
    {"lcm", "a, b, ...", 2, kAny, 1, fold<paid_lcm>, "The least common multiple"},
    {"max", "a, ...", 1, kAny, 1, [](Arguments x, Context) { return values(std::ranges::max(x)); },
     "The greatest"},
    {"miller_rabin", "n, base", 2, 2, 1, call_miller_rabin,
     "One round of the test: 0 proves that n is not prime"},
    {"min", "a, ...", 1, kAny, 1, [](Arguments x, Context) { return values(std::ranges::min(x)); },
     "The least"},
    {"mod", "a, m", 2, 2, 1, call_mod, "The residue, which is never negative"},
    {"multiplicative_order", "a, m", 2, 2, 1, call_multiplicative_order,
     "The least k > 0 with a^k = 1 modulo m"},
    {"multiply", "a, b", 2, 2, 1, binary<guarded::multiply>, "a * b"},
    {"next_prime", "n", 1, 1, 1, call_next_prime, "The least probable prime above n"},
    {"oct", "a", 1, 1, 0,
     [](Arguments x, Context c) { return paid_digits(x[0], 8, c.budget, "0o"); },
     "Prints in base 8, after 0o"},
    {"perfect_power", "n", 1, 1, 2, call_perfect_power,
     "b and e with b^e = n and e as great as it can be"},
    {"pi_digits", "decimals", 1, 1, 1, unary<guarded::pi_digits>,
     "The digits of pi, without the point"},
    {"popcount", "a", 1, 1, 1, property<&Integer::popcount>, "How many bits of |a| are 1"},
    {"pow", "a, e[, m]", 2, 3, 1, call_pow, "a^e, or with m, pow_mod(a, e, m)"},
    {"pow_mod", "a, e, m", 3, 3, 1, call_pow, "a^e modulo m; a negative e raises the inverse"},
    {"previous_prime", "n", 1, 1, 1, call_previous_prime, "The greatest probable prime below n"},
    {"primitive_root", "m", 1, 1, 1, call_primitive_root,
     "The least residue whose powers give all that are coprime to m"},
    {"product", "a, ...", 0, kAny, 1,
     [](Arguments x, Context c) { return values(guarded::product(x, c.budget)); },
     "The product of all"},
    {"random_below", "bound", 1, 1, 1,
     [](Arguments x, Context c) { return values(random_below(c.generator, x[0])); },
     "A number from 0 to bound - 1"},
    {"random_between", "least, most", 2, 2, 1,
     [](Arguments x, Context c) { return values(random_between(c.generator, x[0], x[1])); },
     "A number from least to most"},
    {"random_bits", "bits", 1, 1, 1, call_random_bits, "A number below 2^bits"},
    {"random_prime", "bits", 1, 1, 1, call_random_prime,
     "A probable prime of exactly so many bits"},
    {"set_bit", "a, i[, bit]", 2, 3, 1, call_set_bit,
     "a with bit i made 1, or as given, in two's complement"},
    {"sign", "a", 1, 1, 1, property<&Integer::sign>, "-1, 0 or 1"},
    {"sqrt_mod", "a, prime", 2, 2, 1, call_sqrt_mod, "The smaller square root modulo a prime"},
    {"square", "a", 1, 1, 1,
     [](Arguments x, Context c) { return values(guarded::multiply(x[0], x[0], c.budget)); },
     "a * a"},
    {"test_bit", "a, i", 2, 2, 1, call_test_bit, "Bit i of a, in two's complement"},
    {"to_base", "a, base", 2, 2, 0, show_in_base, "Prints in a base from 2 to 36"},
    {"to_bytes", "a[, length]", 1, 2, kAny, call_to_bytes, "The bytes, most significant first"},
    {"to_text", "a", 1, 1, 0, show_text, "Prints the text that from_text would turn into a"},
    {"trailing_zeros", "a", 1, 1, 1, property<&Integer::trailing_zeros>, "How often 2 divides a"},
});

constexpr auto kBorrowed = std::to_array<Function>({
    {"bitand", "a, b", 2, 2, 1, linear<std::bit_and<>>, "a & b"},
    {"bitor", "a, b", 2, 2, 1, linear<std::bit_or<>>, "a | b"},
    {"crt", "r1, r2, m1, m2", 4, 4, 1, call_sages_crt,
     "The least x >= 0 that is r1 modulo m1 and r2 modulo m2, as in Sage"},
    {"nextprime", "n", 1, 1, 1, call_nextprime, "The least probable prime above n"},
    {"precprime", "n", 1, 1, 1,
     [](Arguments x, Context c) { return call_previous_prime(values(x[0] + 1), c); },
     "The greatest probable prime up to n, as in PARI/GP"},
    {"print", "a, ...", 1, kAny, kAny,
     [](Arguments x, Context) { return Values(x.begin(), x.end()); }, "The arguments, on one line"},
    {"xor", "a, b", 2, 2, 1, linear<std::bit_xor<>>, "a xor b"},
});
// clang-format on

}  // namespace

std::span<const Function> named_functions() { return kFunctions; }

std::span<const Function> borrowed_functions() { return kBorrowed; }

const Function* find_function(std::string_view name) {
  for (const std::span<const Function> table :
       {std::span<const Function>(kOperators), named_functions(), borrowed_functions()}) {
    const auto found = std::ranges::find(table, name, &Function::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

}  // namespace bigmul::cli::calc
