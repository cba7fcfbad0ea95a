#include "proof/drive.hpp"

#include <bigmul/runtime.hpp>
#include <stdexcept>

#include "kernels/transform/digit_source.hpp"
#include "multiply/transform/convolution.hpp"
#include "runtime/cpu.hpp"
#include "support/operands.hpp"
#include "text/plan.hpp"

namespace bigmul::proof {
namespace {

using test::all_ones;
using test::LimbVector;

Plan plan_with(Transform transform, const TransformShape& shape) {
  Plan plan{transform, shape, 0, 0};
  plan.wrap_size = shape.length() * plan.table().stripes() * shape.digit_bits / kLimbBits;
  return plan;
}

void require_accepted(bool accepted) {
  if (!accepted) throw std::logic_error("the driver refused a product, so not every kernel ran");
}

// One product, with the nodes at `depth` as its rows and a single tile.
class DirectProduct {
 public:
  DirectProduct(const Plan& plan, unsigned depth)
      : table_(plan.table()),
        shape_(plan.shape),
        depth_(depth),
        rows_(std::size_t{1} << depth),
        row_{0, shape_.length() >> depth},
        channel_bytes_(shape_.length() * table_.column_bytes()),
        space_((shape_.channels + 1) * channel_bytes_, Tenure::brief),
        stage_(channel_bytes_, Tenure::lasting),
        roots_(plan.transform == Transform::fft ? root_table(shape_.levels) : nullptr) {
    if (roots_ != nullptr) shape_.roots = roots_->roots.as<double>();
    shape_.streamed = depth % 4 >= 2;
  }

  void run(Limbs result, ConstLimbs a, ConstLimbs b, Partner kind) const {
    for (unsigned index = 0; index < shape_.channels; ++index) {
      const Channel channel{&shape_, index, space_.data() + index * channel_bytes_};
      const Channel partner{&shape_, index, space_.data() + shape_.channels * channel_bytes_};
      const bool staged = kind == Partner::loaded;
      load(channel, a, staged);
      if (kind != Partner::itself) load(partner, b, staged);
      for (std::size_t row = 0; row < rows_; ++row) {
        if (kind == Partner::transformed) table_.transform(partner, {depth_, row});
        table_.convolve(channel, partner.columns, kind, {depth_, row});
      }
      if (depth_ != 0) table_.ascend(channel, depth_, row_);
    }
    std::vector<SignedDoubleLimb> spills(table_.stripes());
    table_.store(result, shape_, space_.data(), {0, shape_.length()}, {spills.data(), 1});
    if (table_.store_if_near != nullptr) {
      require_accepted(table_.store_if_near(result, shape_, space_.data(), {0, shape_.length()},
                                            {spills.data(), 1}));
    }
  }

 private:
  void load(Channel channel, ConstLimbs operand, bool staged) const {
    std::byte* const stage = staged && depth_ >= 2 ? stage_.data() : nullptr;
    table_.load(channel, DigitSource(operand), {0, shape_.length()},
                stage != nullptr ? stage : channel.columns);
    if (depth_ != 0) table_.descend(channel, depth_, row_, stage);
  }

  const TransformKernels& table_;
  TransformShape shape_;
  unsigned depth_;
  std::size_t rows_;
  ColumnRange row_;
  std::size_t channel_bytes_;
  Block space_;
  Block stage_;
  std::shared_ptr<const RootTable> roots_;
};

}  // namespace

std::vector<const KernelSet*> built_kernel_sets() {
#if defined(__x86_64__)
  return {&kPortableKernels, &kAvx2Kernels, &kAvx2KernelsWithoutAdx, &kAvx512fKernels,
          &kAvx512Kernels};
#elif defined(__aarch64__)
  return {&kPortableKernels, &kNeonKernels};
#else
  return {&kPortableKernels};
#endif
}

std::vector<Plan> small_plans(Transform transform, unsigned digit_bits, unsigned channels) {
  constexpr unsigned kMostLevels = 8;
  const unsigned least_levels = plan_wrapped({transform, Digits::typical, 1, 1}, 3)->shape.levels;
  const unsigned least_leaf = plan_with(transform, {}).table().least_leaf;
  std::vector<Plan> plans;
  for (unsigned levels = least_levels; levels <= kMostLevels; ++levels) {
    for (unsigned leaf = least_leaf; leaf <= TransformShape::kMaxLeaf; ++leaf) {
      plans.push_back(plan_with(transform, {leaf, levels, digit_bits, channels, nullptr}));
    }
  }
  return plans;
}

Plan tiled_plan(Transform transform, unsigned digit_bits, unsigned channels) {
  Plan plan = small_plans(transform, digit_bits, channels).back();
  while (plan.shape.length() * plan.table().column_bytes() <= 2 * near_cache_bytes())
    ++plan.shape.levels;
  return plan_with(transform, plan.shape);
}

void drive_kernels(const Plan& plan) {
  const std::size_t half = plan.wrap_size / 2;
  const std::array operands = {all_ones(plan.wrap_size - 1),
                               all_ones(half + half / plan.table().stripes()), all_ones(half - 1)};
  LimbVector result(plan.wrap_size);
  for (unsigned depth = 0; depth + 3 <= plan.shape.levels; ++depth) {
    if (depth != 0 && depth % 2 != plan.shape.levels % 2) continue;
    const DirectProduct product(plan, depth);
    for (const Partner kind : {Partner::loaded, Partner::transformed, Partner::itself}) {
      product.run(result, operands[0], operands[0], kind);
    }
    product.run(result, operands[1], operands[2], Partner::loaded);
  }
}

void drive_library(const Plan& plan) {
  const LimbVector a = all_ones(plan.wrap_size - 1);
  const LimbVector b = all_ones(plan.wrap_size / 2);
  LimbVector result(plan.wrap_size);
  require_accepted(convolve(plan, result, a, b) && convolve(plan, result, a, a) &&
                   Spectrum(plan, a).convolve(result, b));
}

void drive_residues(const Plan& plan) {
  const LimbVector a = all_ones(plan.wrap_size);
  const LimbVector b = all_ones(plan.wrap_size / 2);
  LimbVector result(plan.wrap_size);
  const WordModulus modulus{3, {}, {}};
  convolve_residues(plan, modulus, result, a, b);
  convolve_residues(plan, modulus, result, a, a);
}

unsigned text_digit_bits(Transform transform) {
  const Algorithm algorithm = transform == Transform::fft ? Algorithm::fft : Algorithm::ntt;
  return plan_text({10, 1000, 1000}, algorithm, Digits::typical).transform->shape.digit_bits;
}

void drive_groups(const Plan& binary_plan) {
  constexpr Limb kRadix = Grouping::kRadixLimit - 1;
  const RadixWeights weights = weights_for(kRadix);
  Plan plan = binary_plan;
  LimbVector a = all_ones(plan.wrap_size - 1);
  if (plan.transform == Transform::ntt) {
    plan.shape.half_weights = weights.radix_residues.data();
    // Leave just the bits that a group may have.
    for (std::size_t bit = 0; bit < a.size() * kLimbBits; ++bit) {
      if (kRadix >> bit % (plan.shape.digit_bits / 2) == 0) {
        a[bit / kLimbBits] ^= Limb{1} << bit % kLimbBits;
      }
    }
  }
  const ConstLimbs b = std::span(a).first(plan.wrap_size / 2);
  const GroupCarry carry{kRadix, &weights};
  LimbVector result(plan.wrap_size);
  require_accepted(convolve_groups(plan, carry, result, a, b) &&
                   convolve_groups(plan, carry, result, a, a) &&
                   Spectrum(plan, a).convolve_groups(carry, result, b));
}

}  // namespace bigmul::proof
