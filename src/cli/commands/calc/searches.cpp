#include "cli/commands/calc/searches.hpp"

#include <algorithm>
#include <bigmul/factor.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/commands/calc/guarded.hpp"

namespace bigmul::cli::calc {
namespace {

using guarded::bits;

// What the library does for no effort: trial division, perfect powers and short tests of primality.
double free_work_cost(const Integer& n) {
  constexpr double kPassesOfTrialDivision = 1000;
  const double tested_bits = std::min(bits(n), 4096.0);
  return kPassesOfTrialDivision * cost::pass(bits(n)) + cost::perfect_power(bits(n)) +
         3 * cost::modular_power(tested_bits, tested_bits);
}

// The length of the numbers that factoring n works with: small primes are gone by then.
double hard_bits(const Integer& n, Budget& budget) {
  budget.spend(free_work_cost(n));
  if (n.bit_length() <= 256 || n.bit_length() > 1 << 16) return bits(n);
  budget.spend(free_work_cost(n));
  const Factorization easy = factor(n, {.max_effort = 0});
  double longest = 0;
  for (const auto* const left : {&easy.composites, &easy.untested}) {
    if (!left->empty()) longest = std::max(longest, bits(left->back().base));
  }
  return longest;
}

// The options of one search, whose products are modulo a number of the given length.
class Search {
 public:
  Search(double modulus_bits, Context context) : context_(context) {
    const double effort = context.budget.seconds_left() / cost::search_step(modulus_bits);
    options_.max_effort = static_cast<std::uint64_t>(std::clamp(effort, 1.0, 0x1p63));
    options_.progress = [this](const SearchProgress& progress) {
      context_.listener.search_goes_on(progress, static_cast<double>(progress.effort) /
                                                     static_cast<double>(options_.max_effort));
      return !context_.listener.interrupted();
    };
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search() { context_.listener.search_ended(); }

  [[nodiscard]] const SearchOptions& options() const { return options_; }

  [[noreturn]] void fail(const std::string& outcome) const {
    if (context_.listener.interrupted()) throw std::runtime_error("interrupted; " + outcome);
    throw std::length_error("the search reached its limit, which --max-seconds raises; " + outcome);
  }

 private:
  Context context_;
  SearchOptions options_;
};

template <class Run>
auto search(double modulus_bits, Context context, const Run& run) {
  const Search search(modulus_bits, context);
  try {
    return run(search.options());
  } catch (const SearchStopped&) {
    search.fail("the answer is still unknown");
  }
}

// The same for work modulo m on some other numbers.
template <class Run>
auto search_modulo(const Integer& m, Arguments operands, Context context, const Run& run) {
  context.budget.spend(2 * free_work_cost(m));
  for (const Integer& a : operands) context.budget.spend(cost::gcd(bits(a), bits(m)));
  return search(bits(m), context, run);
}

// Such as "2^3 5", or nothing. A number too long to read is given by its length.
std::string list_powers(const char* heading, const std::vector<IntegerPower>& powers, int base) {
  constexpr std::uint64_t kMostBitsShown = 1 << 14;
  std::string text;
  for (const auto& [number, exponent] : powers) {
    text.append(text.empty() ? heading : "").append(" ");
    text += number.bit_length() <= kMostBitsShown
                ? number.to_string(base)
                : std::string("(").append(std::to_string(number.bit_length())).append(" bits)");
    if (exponent != 1) text.append("^").append(Integer(exponent).to_string(base));
  }
  return text;
}

}  // namespace

Values call_factor(Arguments x, Context context) {
  const Search search(hard_bits(x[0], context.budget), context);
  const Factorization found = factor(x[0], search.options());
  if (!found.complete()) {
    search.fail((found.primes.empty() ? "no prime was found"
                                      : list_powers("primes found:", found.primes, context.base)) +
                list_powers("; composite, not split:", found.composites, context.base) +
                list_powers("; not tested:", found.untested, context.base));
  }
  Values primes;
  if (found.sign < 0) primes.emplace_back(-1);
  for (const auto& [prime, exponent] : found.primes) {
    context.budget.expect_values(static_cast<double>(primes.size() + exponent));
    primes.insert(primes.end(), exponent, prime);
  }
  return primes;
}

Values call_euler_phi(Arguments x, Context context) {
  return values(search(hard_bits(x[0], context.budget), context,
                       [&](const SearchOptions& options) { return euler_phi(x[0], options); }));
}

Values call_multiplicative_order(Arguments x, Context context) {
  const auto run = [&](const SearchOptions& options) {
    return multiplicative_order(x[0], x[1], options);
  };
  return values(required(search_modulo(x[1], x.first(1), context, run),
                         "there is no order: the number shares a factor with the modulus"));
}

Values call_is_primitive_root(Arguments x, Context context) {
  return values(search_modulo(x[1], x.first(1), context, [&](const SearchOptions& options) {
    return is_primitive_root(x[0], x[1], options);
  }));
}

Values call_primitive_root(Arguments x, Context context) {
  const auto run = [&](const SearchOptions& options) { return primitive_root(x[0], options); };
  return values(required(search_modulo(x[0], {}, context, run),
                         "there is no primitive root for this modulus"));
}

Values call_discrete_log(Arguments x, Context context) {
  const auto run = [&](const SearchOptions& options) {
    return discrete_log(x[0], x[1], x[2], options);
  };
  return values(required(search_modulo(x[2], x.first(2), context, run),
                         "there is no logarithm: no power of the base gives the value"));
}

Values call_discrete_log_below(Arguments x, Context context) {
  const auto run = [&](const SearchOptions& options) {
    return discrete_log_below(x[0], x[1], x[2], x[3], options);
  };
  return values(required(search_modulo(x[2], x.first(2), context, run),
                         "there is no logarithm below the bound"));
}

}  // namespace bigmul::cli::calc
