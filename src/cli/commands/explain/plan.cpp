#include "cli/commands/explain/plan.hpp"

#include <algorithm>
#include <bigmul/runtime.hpp>
#include <cmath>
#include <span>

#include "cli/commands/algorithm_names.hpp"
#include "cli/system/quantity.hpp"
#include "kernels/transform/ntt/primes.hpp"
#include "multiply/fft/measured_error.hpp"
#include "multiply/fft/product.hpp"
#include "multiply/ntt/product.hpp"
#include "multiply/operands.hpp"
#include "multiply/planner.hpp"
#include "multiply/schoolbook.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::cli::explain {
namespace {

using detail::ConstLimbs;
using detail::Plan;
using detail::ProductTrace;
using detail::Transform;
using Route = ProductTrace::Route;
using Traces = std::vector<const ProductTrace*>;

std::string_view name_of(Algorithm algorithm) {
  return std::ranges::find(kAlgorithmNames, algorithm, [](auto entry) { return entry.second; })
      ->first;
}

std::string limbs(std::size_t count) { return join(count, count == 1 ? " limb" : " limbs"); }

// "40 by 30 limbs, by schoolbook": a product that the library plans for itself.
std::string inner_product(ConstLimbs a, ConstLimbs b) {
  return join(a.size(), " by ", limbs(b.size()), ", by ",
              name_of(detail::choose_algorithm(a.size(), b.size(), false)));
}

// Lines of "label: value", at some depth.
class Fields {
 public:
  explicit Fields(Page& page, std::size_t margin = 0) : page_(page), margin_(margin) {}

  template <class... Parts>
  void add(std::string_view label, const Parts&... value) const {
    constexpr std::size_t kLabelWidth = 16;
    std::string head(label);
    if (!label.empty()) head += ':';
    head.resize(kLabelWidth, ' ');
    page_.line(std::string(margin_, ' '), head, value...);
  }

  [[nodiscard]] Fields indented() const { return Fields(page_, margin_ + 4); }

 private:
  Page& page_;
  std::size_t margin_;
};

std::size_t points(const Plan& plan) { return plan.table().lanes * plan.shape.length(); }

void show_shape(const Fields& fields, const Plan& plan) {
  const bool fft = plan.transform == Transform::fft;
  fields.add("digit width", plan.shape.digit_bits, " bits", fft ? ", balanced about zero" : "");
  fields.add("length", points(plan), fft ? " complex points of two digits each" : " points");
  if (!fft) {
    std::string primes;
    for (const Limb prime : std::span(detail::kPrimes).first(plan.shape.channels)) {
      primes += join(primes.empty() ? "" : ", ", prime);
    }
    fields.add("primes", primes);
  }
  fields.add("capacity", limbs(plan.wrap_size));
}

// The traces are convolved by one FFT plan, and there is at least one.
void show_fft_bound(const Fields& fields, const Traces& traces) {
  double bound = 0;
  double observed = 0;
  for (const ProductTrace* const trace : traces) {
    const detail::FftError error = measure_fft_error(*trace->plan, trace->a, trace->b).value();
    bound = std::max(bound, error.bound);
    observed = std::max(observed, error.observed);
  }
  fields.add("error bound", format_real("%.3g", bound), ", proven for these digits",
             traces.size() > 1 ? " in the worst chunk" : "", "; below 0.5, rounding is exact");
  fields.add("observed error", format_real("%.3g", observed));
}

// A coefficient sums at most one product for each digit of the shorter operand.
void show_ntt_bound(const Fields& fields, const Plan& plan, std::size_t shorter_size) {
  const unsigned width = plan.shape.digit_bits;
  const std::size_t terms = detail::divide_up(shorter_size * detail::kLimbBits, width);
  double modulus_bits = 0;
  for (const Limb prime : std::span(detail::kPrimes).first(plan.shape.channels)) {
    modulus_bits += std::log2(prime);
  }
  fields.add("error bound", "0, as coefficients are below 2^",
             format_real("%.2f", std::log2(terms) + 2 * width), " and the primes' product is 2^",
             format_real("%.2f", modulus_bits));
}

void show_bound(const Fields& fields, const Traces& traces) {
  if (traces.empty()) return;
  const ProductTrace& first = *traces.front();
  if (first.plan->transform == Transform::fft) return show_fft_bound(fields, traces);
  show_ntt_bound(fields, *first.plan, std::min(first.a.size(), first.b.size()));
}

void show_trace(const Fields& fields, const ProductTrace& trace);

void show_convolved(const Fields& fields, const ProductTrace& trace) {
  show_shape(fields, *trace.plan);
  if (!trace.low_a.empty()) {
    const std::size_t size = trace.a.size() + trace.b.size();
    fields.add("shortfall", limbs(size - trace.plan->wrap_size), " of the product's ", size,
               ", which wrap around");
    fields.add("low product", inner_product(trace.low_a, trace.low_b), ", makes that up");
  }
  show_bound(fields, {&trace});
}

void show_chunked(const Fields& fields, const ProductTrace& trace) {
  const auto chunks_on = [&](Route route) {
    Traces chunks;
    for (const ProductTrace& part : trace.parts) {
      if (part.route == route) chunks.push_back(&part);
    }
    return chunks;
  };
  fields.add("chunks", trace.parts.size(), " of up to ", limbs(trace.parts.front().a.size()),
             "; the shorter operand is transformed once");
  show_shape(fields, *trace.plan);
  show_bound(fields, chunks_on(Route::convolved));
  if (const Traces refused = chunks_on(Route::refused); !refused.empty()) {
    fields.add("fallback", "the bound fails for ", refused.size(), " of the chunks, each then ",
               "planned afresh. The first, at limb ", refused.front()->a.data() - trace.a.data(),
               ":");
    show_trace(fields.indented(), refused.front()->parts.front());
  }
  if (const ProductTrace& last = trace.parts.back(); last.route == Route::automatic) {
    fields.add("last chunk", inner_product(last.a, last.b), ", as it is short");
  }
}

void show_trace(const Fields& fields, const ProductTrace& trace) {
  switch (trace.route) {
    case Route::convolved:
      return show_convolved(fields, trace);
    case Route::chunked:
      return show_chunked(fields, trace);
    case Route::refused:
      fields.add("fallback", "the bound fails on these operands for ", trace.plan->shape.digit_bits,
                 "-bit digits at ", points(*trace.plan), " points");
      fields.add("", "so the plan below, which suits any digits, takes over");
      return show_trace(fields, trace.parts.front());
    case Route::too_long:
      fields.add("fallback", "ntt, as the operands are too long for the FFT");
      return show_trace(fields, trace.parts.front());
    case Route::karatsuba:
      return fields.add("fallback", "karatsuba, as the operands are too long for the NTT");
    case Route::automatic:
      return fields.add("product", inner_product(trace.a, trace.b));
  }
}

void show_classical(const Fields& fields, ConstLimbs a, ConstLimbs b, Algorithm algorithm) {
  const bool schoolbook = algorithm == Algorithm::schoolbook;
  const detail::DigitKernels* const narrow = detail::kernels().digits;
  const unsigned width = schoolbook && detail::schoolbook_uses_digits(a.size(), b.size(), false)
                             ? narrow->digit_bits
                             : detail::kLimbBits;
  if (!schoolbook && narrow != nullptr) {
    fields.add("digit width", width, " bits, and ", narrow->digit_bits,
               " for parts that suit vectors");
  } else {
    fields.add("digit width", width, " bits");
  }
  const auto digits = [width](ConstLimbs operand) {
    return detail::divide_up(operand.size() * detail::kLimbBits, width);
  };
  fields.add("length", digits(a), " by ", digits(b), " digits of ", width, " bits");
  fields.add("error bound", "0, as all arithmetic is on integers");
}

}  // namespace

void show_plan(Page& page, const Integer& a, const Integer& b, Algorithm algorithm) {
  const Fields fields(page);
  fields.add("operands", a.bit_length(), " by ", b.bit_length(), " bits, or ", a.limbs().size(),
             " by ", limbs(b.limbs().size()));
  fields.add("kernel set", kernel_name());
  ConstLimbs longer = a.limbs();
  ConstLimbs shorter = b.limbs();
  detail::put_longer_first(longer, shorter);
  if (shorter.empty()) return fields.add("algorithm", "none, as an operand is zero");

  const bool automatic = algorithm == Algorithm::automatic;
  if (automatic) algorithm = detail::choose_algorithm(longer.size(), shorter.size(), false);
  fields.add("algorithm", name_of(algorithm),
             automatic ? ", chosen for these sizes" : ", as asked");
  if (algorithm == Algorithm::schoolbook || algorithm == Algorithm::karatsuba) {
    return show_classical(fields, longer, shorter, algorithm);
  }
  ProductTrace trace;
  {
    const detail::ScratchLimbs product(longer.size() + shorter.size());
    const auto multiply = algorithm == Algorithm::fft ? detail::multiply_fft : detail::multiply_ntt;
    multiply(product.limbs(), longer, shorter, &trace);
  }
  show_trace(fields, trace);
}

}  // namespace bigmul::cli::explain
