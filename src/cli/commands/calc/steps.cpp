#include "cli/commands/calc/steps.hpp"

#include <algorithm>
#include <utility>

namespace bigmul::cli::calc {
namespace {

using guarded::ModularProduct;

std::size_t operands_of(const Step& step) {
  if (const auto* const call = std::get_if<Call>(&step.action)) return call->arguments;
  const auto* const product = std::get_if<ModularProduct>(&step.action);
  return product != nullptr ? product->operands() : 0;
}

}  // namespace

std::size_t results_of(const Step& step) {
  const Call* const call = std::get_if<Call>(&step.action);
  return call != nullptr ? call->function->results : 1;
}

bool calls(const Step& step, std::string_view name) {
  const Call* const call = std::get_if<Call>(&step.action);
  return call != nullptr && call->function->name == name;
}

std::optional<ModularProduct> open_product(std::vector<Step>& steps, bool truncates) {
  ModularProduct product = {.truncates = truncates};
  std::vector<std::size_t> taken;
  std::size_t index = steps.size();
  for (std::size_t factors = 1; factors != 0;) {
    const Step& step = steps[--index];
    const bool power = calls(step, "^") || (calls(step, "pow") && operands_of(step) == 2);
    if (calls(step, "*")) {
      ++factors;
    } else if (calls(step, "unary -")) {
      product.negated = !product.negated;
    } else {
      product.raised.push_back(power);
      if (power) taken.push_back(index);
      if (--factors == 0) break;
      for (std::size_t due = operands_of(step); due != 0; --due) due += operands_of(steps[--index]);
      continue;
    }
    taken.push_back(index);
  }
  if (std::ranges::count(product.raised, true) == 0) return std::nullopt;
  std::reverse(product.raised.begin(), product.raised.end());
  std::size_t kept = taken.back();
  for (std::size_t i = kept; i < steps.size(); ++i) {
    if (!taken.empty() && taken.back() == i) {
      taken.pop_back();
    } else {
      steps[kept++] = std::move(steps[i]);
    }
  }
  steps.resize(kept);
  return product;
}

}  // namespace bigmul::cli::calc
