#include "cli/commands/calc/functions.hpp"

#include <algorithm>
#include <array>
#include <bigmul/number_theory.hpp>
#include <bigmul/random.hpp>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "cli/commands/calc/guarded.hpp"

namespace bigmul::cli::calc {
namespace {

using guarded::bits;
using guarded::count;

// Moves, where a braced list would copy.
template <class... Results>
Values values(Results... results) {
  Values list;
  (list.emplace_back(std::move(results)), ...);
  return list;
}

template <class Result>
Result required(std::optional<Result> result, const char* otherwise) {
  if (!result) throw std::domain_error(otherwise);
  return std::move(*result);
}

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

Values call_pow_mod(Arguments x, Context context) {
  context.budget.spend(cost::quotient(bits(x[0]), bits(x[2])) +
                       (x[1].is_negative() ? inverse_cost(x[0], x[2]) : 0) +
                       cost::modular_power(bits(x[1]), bits(x[2])));
  return values(pow_mod(x[0], x[1], x[2]));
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
    {"+",       "", 2, 2, 1, [](Arguments x, Context) { return values(x[0] + x[1]); }},
    {"-",       "", 2, 2, 1, [](Arguments x, Context) { return values(x[0] - x[1]); }},
    {"*",       "", 2, 2, 1, binary<guarded::multiply>},
    {"/",       "", 2, 2, 1, [](Arguments x, Context c) { return values(divide(x, c).quotient); }},
    {"%",       "", 2, 2, 1, [](Arguments x, Context c) { return values(divide(x, c).remainder); }},
    {"^",       "", 2, 2, 1, binary<guarded::pow>},
    {"!",       "", 1, 1, 1, unary<guarded::factorial>},
    {"unary -", "", 1, 1, 1, [](Arguments x, Context) { return values(-x[0]); }},
});

constexpr auto kFunctions = std::to_array<Function>({
    {"abs",               "a",           1, 1,    1,
     [](Arguments x, Context) { return values(abs(x[0])); }},
    {"binomial",          "n, k",        2, 2,    1, binary<guarded::binomial>},
    {"bit_length",        "a",           1, 1,    1, property<&Integer::bit_length>},
    {"chinese_remainder", "r, m, ...",   2, kAny, 2, call_chinese_remainder},
    {"divide_exact",      "a, b",        2, 2,    1, call_divide_exact},
    {"divmod",            "a, b",        2, 2,    2, call_divmod},
    {"extended_gcd",      "a, b",        2, 2,    3, call_extended_gcd},
    {"factorial",         "n",           1, 1,    1, unary<guarded::factorial>},
    {"fibonacci",         "n",           1, 1,    1, unary<guarded::fibonacci>},
    {"floor_divmod",      "a, b",        2, 2,    2, call_floor_divmod},
    {"gcd",               "a, b, ...",   2, kAny, 1, fold<paid_gcd>},
    {"invert_mod",        "a, m",        2, 2,    1, call_invert_mod},
    {"iroot",             "a, degree",   2, 2,    1, call_iroot},
    {"is_negative",       "a",           1, 1,    1, property<&Integer::is_negative>},
    {"is_odd",            "a",           1, 1,    1, property<&Integer::is_odd>},
    {"is_probable_prime", "n",           1, 1,    1, call_is_probable_prime},
    {"is_zero",           "a",           1, 1,    1, property<&Integer::is_zero>},
    {"isqrt",             "a",           1, 1,    1, call_isqrt},
    {"isqrt_rem",         "a",           1, 1,    2, call_isqrt_rem},
    {"jacobi",            "a, n",        2, 2,    1, call_jacobi},
    {"lcm",               "a, b, ...",   2, kAny, 1, fold<paid_lcm>},
    {"miller_rabin",      "n, base",     2, 2,    1, call_miller_rabin},
    {"mod",               "a, m",        2, 2,    1, call_mod},
    {"multiply",          "a, b",        2, 2,    1, binary<guarded::multiply>},
    {"next_prime",        "n",           1, 1,    1, call_next_prime},
    {"pi_digits",         "decimals",    1, 1,    1, unary<guarded::pi_digits>},
    {"popcount",          "a",           1, 1,    1, property<&Integer::popcount>},
    {"pow",               "a, e",        2, 2,    1, binary<guarded::pow>},
    {"pow_mod",           "a, e, m",     3, 3,    1, call_pow_mod},
    {"product",           "a, ...",      0, kAny, 1,
     [](Arguments x, Context c) { return values(guarded::product(x, c.budget)); }},
    {"random_below",      "bound",       1, 1,    1,
     [](Arguments x, Context c) { return values(random_below(c.generator, x[0])); }},
    {"random_between",    "least, most", 2, 2,    1,
     [](Arguments x, Context c) { return values(random_between(c.generator, x[0], x[1])); }},
    {"random_bits",       "bits",        1, 1,    1, call_random_bits},
    {"random_prime",      "bits",        1, 1,    1, call_random_prime},
    {"set_bit",           "a, i[, bit]", 2, 3,    1, call_set_bit},
    {"sign",              "a",           1, 1,    1, property<&Integer::sign>},
    {"sqrt_mod",          "a, prime",    2, 2,    1, call_sqrt_mod},
    {"square",            "a",           1, 1,    1,
     [](Arguments x, Context c) { return values(guarded::multiply(x[0], x[0], c.budget)); }},
    {"test_bit",          "a, i",        2, 2,    1, call_test_bit},
    {"trailing_zeros",    "a",           1, 1,    1, property<&Integer::trailing_zeros>},
});
// clang-format on

}  // namespace

std::span<const Function> named_functions() { return kFunctions; }

const Function* find_function(std::string_view name) {
  for (const std::span<const Function> table :
       {std::span<const Function>(kOperators), named_functions()}) {
    const auto found = std::ranges::find(table, name, &Function::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

}  // namespace bigmul::cli::calc
