// Factoring, and what rests on it: orders, primitive roots and discrete logarithms.
//
// These searches can outlast any patience, so each takes a limit and can be cancelled. They use the
// threads that set_threads allows. "Prime" means that is_probable_prime holds. As in
// <bigmul/number_theory.hpp>, the sign of a modulus is ignored, and zero throws std::domain_error.
#pragma once

#include <bigmul/api.h>

#include <bigmul/integer.hpp>
#include <bigmul/number_theory.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace bigmul {

struct SearchProgress {
  std::string_view method;  // for people to read, such as "elliptic curves"; valid for ever
  std::uint64_t bits;       // of the number being split, or of the range being searched
  std::uint64_t effort;     // spent so far; it never falls
};

struct SearchOptions {
  // Effort is a count of modular products. So with one version and kernel set, a search stops at
  // the same point in every run and on any number of threads. Division by the primes below 2^15,
  // finding perfect powers and testing numbers of up to 4096 bits for primality are free.
  std::uint64_t max_effort = std::numeric_limits<std::uint64_t>::max();

  // The most bytes for a logarithm's table, though it may always have 1 MiB.
  std::size_t max_table_bytes = std::size_t{128} << 20;

  // Called many times a second, and only on the thread that began the search; a search that ends at
  // once may never call it. Return false to cancel. An exception from it reaches the caller.
  std::function<bool(const SearchProgress&)> progress = nullptr;
};

// A search reached its limit, or was cancelled, before it had the answer.
class BIGMUL_API SearchStopped : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// The number is the product of the sign and all three lists. The bases are coprime, and rise within
// each list.
struct Factorization {
  int sign = 1;
  std::vector<IntegerPower> primes;

  // What a search that stopped early has left. The first are certainly composite. The second have
  // over 4096 bits, and the search stopped before it could tell whether they are.
  std::vector<IntegerPower> composites;
  std::vector<IntegerPower> untested;

  [[nodiscard]] bool complete() const noexcept { return composites.empty() && untested.empty(); }

  friend bool operator==(const Factorization&, const Factorization&) = default;
};

// The factors of n, of which 1 and -1 have none. At its limit, or if cancelled, it returns what it
// has found. Throws std::domain_error if n is zero.
[[nodiscard]] BIGMUL_API Factorization factor(const Integer& n, const SearchOptions& options = {});

// The rest have no partial answer, and throw SearchStopped instead. So std::nullopt is always proof
// that there is none.

// How many residues modulo m are coprime to it.
[[nodiscard]] BIGMUL_API Integer euler_phi(const Integer& m, const SearchOptions& options = {});

// The least k > 0 with a^k = 1 modulo m, or nothing if gcd(a, m) is not 1.
[[nodiscard]] BIGMUL_API std::optional<Integer> multiplicative_order(
    const Integer& a, const Integer& m, const SearchOptions& options = {});

// Whether the order of a modulo m is euler_phi(m).
[[nodiscard]] BIGMUL_API bool is_primitive_root(const Integer& a, const Integer& m,
                                                const SearchOptions& options = {});

// The least such residue. There is none unless m is 1, 2, 4, p^k or 2 p^k for an odd prime p.
[[nodiscard]] BIGMUL_API std::optional<Integer> primitive_root(const Integer& m,
                                                               const SearchOptions& options = {});

// The least x >= 0 with base^x = value modulo m, where 0^0 is 1, or nothing if there is none. The
// base need not generate the group, nor be coprime to m. Beyond factoring, the effort is about the
// square root of the largest prime in the base's order.
[[nodiscard]] BIGMUL_API std::optional<Integer> discrete_log(const Integer& value,
                                                             const Integer& base, const Integer& m,
                                                             const SearchOptions& options = {});

// The same among x < bound. Nothing has to be factored, and the effort is at most about
// 2.5 sqrt(bound) while the table can have 16 sqrt(bound) bytes. Beyond that it grows as the bound
// does. A small x is found sooner.
[[nodiscard]] BIGMUL_API std::optional<Integer> discrete_log_below(
    const Integer& value, const Integer& base, const Integer& m, const Integer& bound,
    const SearchOptions& options = {});

}  // namespace bigmul
