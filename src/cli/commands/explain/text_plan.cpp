#include "cli/commands/explain/text_plan.hpp"

#include <bigmul/runtime.hpp>
#include <cmath>
#include <vector>

#include "cli/commands/explain/fields.hpp"
#include "text/product.hpp"

namespace bigmul::cli::explain {
namespace {

using detail::GroupedText;
using detail::TextPlan;

std::vector<detail::FftError> measure_chunks(const TextPlan& plan, const GroupedText& a,
                                             const GroupedText& b) {
  const detail::ScratchLimbs space(plan.chunk_size + b.size());
  const detail::ConstLimbs y = b.pack(space.limbs().last(b.size()), plan.fields());
  std::vector<detail::FftError> errors;
  for (std::size_t done = 0; done < a.size(); done += plan.chunk_size) {
    const auto x = a.subspan(done, plan.chunk_size).pack(space.limbs(), plan.fields());
    errors.push_back(measure_fft_error(*plan.transform, x, y).value());
  }
  return errors;
}

void show_groups(const Fields& fields, const TextPlan& plan, const GroupedText& a,
                 const GroupedText& b) {
  const auto [base, digits, radix] = plan.grouping;
  fields.add("groups", a.size(), " by ", b.size(), ", of ", digits, " digits each",
             plan.algorithm == Algorithm::fft   ? ", balanced about zero"
             : plan.algorithm == Algorithm::ntt ? ", two to a point"
                                                : "");
  fields.add("carries", "in radix ", base, "^", digits, "; nothing is converted to binary");
  if (!plan.transform) return fields.add("error bound", "0, as all arithmetic is on integers");
  if (plan.chunk_size < a.size()) {
    fields.add("chunks", detail::divide_up(a.size(), plan.chunk_size), " of up to ",
               plan.chunk_size, " groups; the shorter operand is transformed once");
  }
  show_length(fields, *plan.transform, "groups");
  if (plan.algorithm == Algorithm::fft) return show_fft_bound(fields, measure_chunks(plan, a, b));
  show_ntt_bound(fields, *plan.transform, detail::divide_up(b.size(), 2), 2 * std::log2(radix));
}

}  // namespace

void show_text_plan(Page& page, std::string_view a, std::string_view b, int base,
                    Algorithm algorithm) {
  a = detail::without_leading_zeros(a);
  b = detail::without_leading_zeros(b);
  const Fields fields(page);
  fields.add("operands", a.size(), " by ", b.size(), " digits in base ", base);
  fields.add("kernel set", kernel_name());
  if (a.size() < b.size()) std::swap(a, b);
  if (b.empty()) return fields.add("algorithm", "none, as an operand is zero");

  const detail::TextProduct product({false, a}, {false, b}, static_cast<unsigned>(base), algorithm);
  const TextPlan& plan = *product.plan();
  const TextPlan first = product.refused_plan().value_or(plan);
  const bool automatic = algorithm == Algorithm::automatic;
  if (automatic) algorithm = first.algorithm;
  show_algorithm(fields, algorithm, automatic);
  if (product.refused_plan()) {
    fields.add("fallback", "the bound fails on these operands for groups of ",
               first.grouping.digits, " digits at ", points(*first.transform), " points");
    fields.add("", "so the plan below, which suits any digits, takes over");
  }
  if (plan.algorithm != algorithm) {
    fields.add("fallback", name_of(plan.algorithm), ", as the operands are too long for ",
               name_of(algorithm));
  }
  show_groups(fields, plan, {a, plan.grouping}, {b, plan.grouping});
}

}  // namespace bigmul::cli::explain
