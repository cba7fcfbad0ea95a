#include "cli/commands/explain/plan.hpp"

#include <algorithm>
#include <bigmul/runtime.hpp>

#include "cli/commands/explain/fields.hpp"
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

std::string limbs(std::size_t count) { return join(count, count == 1 ? " limb" : " limbs"); }

// "40 by 30 limbs, by schoolbook": a product that the library plans for itself.
std::string inner_product(ConstLimbs a, ConstLimbs b) {
  return join(a.size(), " by ", limbs(b.size()), ", by ",
              name_of(detail::choose_algorithm(a.size(), b.size(), false)));
}

void show_shape(const Fields& fields, const Plan& plan) {
  const bool fft = plan.transform == Transform::fft;
  fields.add("digit width", plan.shape.digit_bits, " bits", fft ? ", balanced about zero" : "");
  show_length(fields, plan, "digits");
  fields.add("capacity", limbs(plan.wrap_size));
}

void show_bound(const Fields& fields, const Traces& traces) {
  if (traces.empty()) return;
  const ProductTrace& first = *traces.front();
  if (first.plan->transform == Transform::fft) {
    std::vector<detail::FftError> errors;
    for (const ProductTrace* const trace : traces) {
      errors.push_back(measure_fft_error(*trace->plan, trace->a, trace->b).value());
    }
    return show_fft_bound(fields, errors);
  }
  const unsigned width = first.plan->shape.digit_bits;
  const std::size_t shorter_bits = std::min(first.a.size(), first.b.size()) * detail::kLimbBits;
  show_ntt_bound(fields, *first.plan, detail::divide_up(shorter_bits, width), width);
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
    fields.add("fallback", "the proof fails for ", refused.size(), " of the chunks, each then ",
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
      fields.add("fallback", "the proof fails on these operands for ", trace.plan->shape.digit_bits,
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
  show_algorithm(fields, algorithm, automatic);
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
