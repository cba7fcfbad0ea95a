#include "cli/commands/calc/names.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "cli/commands/calc/error.hpp"

namespace bigmul::cli::calc {
namespace {

struct Row {
  std::string_view name;
  std::string_view text;
};

// From Python and its libraries, PARI/GP, Sage, Mathematica and Java. A name belongs here only if
// it takes the same arguments in the same order, and means the same, wherever it is known.
constexpr auto kOtherNames = std::to_array<Row>({
    {"binomial", "Binomial choose comb"},
    {"bit_length", "bitLength nbits"},
    {"continued_fraction", "contfrac"},
    {"crt", "CRT"},
    {"divide_exact", "divexact"},
    {"euler_phi", "EulerPhi eulerphi phi totient"},
    {"extended_gcd", "egcd xgcd"},
    {"factor", "factorint factorise factorize"},
    {"factorial", "fac fact"},
    {"fibonacci", "Fibonacci fib"},
    {"from_base", "int"},
    {"from_text", "bytes_to_long"},
    {"gcd", "GCD igcd"},
    {"invert_mod",
     "ModularInverse inverse inverse_mod invert invmod modInverse mod_inv mod_inverse "
     "modinv modinverse"},
    {"iroot", "sqrtnint"},
    {"is_probable_prime", "PrimeQ isPrime is_prime is_pseudoprime isprime ispseudoprime"},
    {"is_square", "issquare"},
    {"isqrt", "sqrtint"},
    {"isqrt_rem", "sqrtrem"},
    {"jacobi", "JacobiSymbol jacobi_symbol kronecker kronecker_symbol legendre legendre_symbol"},
    {"lcm", "LCM ilcm"},
    {"multiplicative_order", "MultiplicativeOrder n_order order znorder"},
    {"next_prime", "NextPrime nextProbablePrime"},
    {"popcount", "bit_count hammingweight"},
    {"pow", "power"},
    {"pow_mod", "PowerMod modPow mod_pow modexp modpow power_mod powermod powmod"},
    {"previous_prime", "prev_prime prevprime"},
    {"primitive_root", "PrimitiveRoot znprimroot"},
    {"product", "prod"},
    {"random_between", "randint"},
    {"random_bits", "getrandbits"},
    {"random_prime", "getPrime"},
    {"sqrt_mod", "modsqrt sqrtmod"},
    {"test_bit", "bit_test bittest"},
    {"to_text", "long_to_bytes"},
    {"xor", "bitxor"},
});

// Names that could not be given their usual meaning.
constexpr auto kAdvice = std::to_array<Row>({
    {"Mod", "there are only integers here, so Mod(a, m)^e is written a^e mod m"},
    {"lift", "there are only integers here, so lift(Mod(a, m)^e) is written a^e mod m"},
    {"gcdext", "systems differ on the order of its results; extended_gcd(a, b) gives g, x, y"},
    {"bezout", "extended_gcd(a, b) gives g, x, y with g = a x + b y"},
    {"znlog", "discrete_log(value, base, modulus) takes the modulus last"},
    {"ispower", "perfect_power(n) gives the base and the greatest exponent"},
    {"sqrt", "isqrt(a) rounds down, and sqrt_mod(a, prime) is modular"},
    {"log", "bit_length(a) counts binary digits, and discrete_log is modular"},
});

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    words.push_back(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(words.back().size() + 1, text.size()));
  }
  return words;
}

}  // namespace

const Function* find_by_any_name(std::string_view name) {
  if (const Function* const function = find_function(name)) return function;
  for (const auto& [own, others] : kOtherNames) {
    if (others.find(name) == std::string_view::npos) continue;
    if (std::ranges::count(words_of(others), name) != 0) return find_function(own);
  }
  return nullptr;
}

std::string no_such_function(std::string_view name) {
  const std::string message = "there is no function " + quote(name);
  const auto* const advice = std::ranges::find(kAdvice, name, &Row::name);
  if (advice != kAdvice.end()) return message + "; " + std::string(advice->text);
  std::string similar;
  for (const Function& function : named_functions()) {
    if (name.size() < 3 || function.name.find(name) == std::string_view::npos) continue;
    similar.append(similar.empty() ? "; see 'help' for " : ", ").append(function.name);
  }
  return message + similar;
}

std::vector<std::string> functions_beginning(std::string_view start) {
  std::vector<std::string> names;
  const auto offer = [&](std::string_view name) {
    if (name.starts_with(start)) names.emplace_back(name);
  };
  for (const Function& function : named_functions()) offer(function.name);
  if (!names.empty()) return names;
  for (const Function& function : borrowed_functions()) offer(function.name);
  for (const Row& row : kOtherNames) std::ranges::for_each(words_of(row.text), offer);
  return names;
}

std::string signature(const Function& function) {
  return std::string(function.name).append("(").append(function.parameters).append(")");
}

std::string describe(const Function& function) {
  std::string text = signature(function).append("\n  ").append(function.summary).append(".\n");
  const auto* const others = std::ranges::find(kOtherNames, function.name, &Row::name);
  if (others != kOtherNames.end()) text.append("  Other names: ").append(others->text) += '\n';
  return text;
}

std::string reference() {
  constexpr std::size_t kWidth = 80;
  std::string text =
      "Operators, tightest first:\n"
      "  !    ^ **    unary - ~    * / // %    + -    << >>    &    xor    |    mod\n"
      "  == != < <= > >=\n\nFunctions:\n";
  std::string row;
  for (const Function& function : named_functions()) {
    const std::string entry = signature(function);
    if (row.size() + 2 + entry.size() > kWidth) text.append(std::exchange(row, {})) += '\n';
    row.append("  ").append(entry);
  }
  return text.append(row) += '\n';
}

}  // namespace bigmul::cli::calc
