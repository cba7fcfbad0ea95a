#include "cli/commands/explain/fields.hpp"

#include <algorithm>
#include <cmath>

#include "cli/commands/algorithm_names.hpp"
#include "cli/system/quantity.hpp"
#include "kernels/transform/ntt/primes.hpp"

namespace bigmul::cli::explain {

std::string_view name_of(Algorithm algorithm) {
  return std::ranges::find(kAlgorithmNames, algorithm, [](auto entry) { return entry.second; })
      ->first;
}

std::size_t points(const detail::Plan& plan) { return plan.table().lanes * plan.shape.length(); }

void show_algorithm(const Fields& fields, Algorithm algorithm, bool chosen) {
  fields.add("algorithm", name_of(algorithm), chosen ? ", chosen for these sizes" : ", as asked");
}

void show_length(const Fields& fields, const detail::Plan& plan, std::string_view units) {
  if (plan.transform == detail::Transform::fft) {
    return fields.add("length", points(plan), " complex points of two ", units, " each");
  }
  fields.add("length", points(plan), " points");
  std::string primes;
  for (const Limb prime : std::span(detail::kPrimes).first(plan.shape.channels)) {
    primes += join(primes.empty() ? "" : ", ", prime);
  }
  fields.add("primes", primes);
}

void show_fft_bound(const Fields& fields, std::span<const detail::FftError> errors) {
  double bound = 0;
  double observed = 0;
  bool bound_suffices = true;
  for (const detail::FftError& error : errors) {
    bound = std::max(bound, error.bound);
    observed = std::max(observed, error.observed);
    bound_suffices &= error.verdict == detail::Verdict::exact;
  }
  fields.add("error bound", format_real("%.3g", bound), ", proven for these digits",
             errors.size() > 1 ? " in the worst chunk" : "",
             bound_suffices ? "; below 0.5, rounding is exact" : "");
  if (!bound_suffices) {
    fields.add("", "below 15/16, rounding is exact if it moves nothing by more than 1/16");
  }
  fields.add("observed error", format_real("%.3g", observed));
}

void show_ntt_bound(const Fields& fields, const detail::Plan& plan, std::size_t terms,
                    double digit_bits) {
  double modulus_bits = 0;
  for (const Limb prime : std::span(detail::kPrimes).first(plan.shape.channels)) {
    modulus_bits += std::log2(prime);
  }
  fields.add("error bound", "0, as coefficients are below 2^",
             format_real("%.2f", std::log2(terms) + 2 * digit_bits),
             " and the primes' product is 2^", format_real("%.2f", modulus_bits));
}

}  // namespace bigmul::cli::explain
