// fft_error_growth covers the real butterflies: they run here over counts of their roundings.
#include <gtest/gtest.h>

#include "kernels/radix/carries.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "multiply/fft/bound.hpp"
#include "proof/counting_lanes.hpp"
#include "proof/drive.hpp"

namespace bigmul::proof {
namespace {

struct Model {
  std::string_view name;  // of the kernel set that it stands for
  TransformKernels fft;
  decltype(RadixKernels::store_fft) store_groups;
  Limb* worst_error;

  friend void PrintTo(const Model& model, std::ostream* out) { *out << model.name; }
};

template <class Lanes>
constexpr Model model_of(std::string_view name) {
  return {name, Fft<Lanes>::table(), FftGroups<Lanes>::store, &Lanes::worst_error};
}

constexpr std::array kModels = {
    model_of<CountingLanes<2, false>>("portable"), model_of<CountingLanes<2, true>>("neon"),
    model_of<CountingLanes<4, true>>("avx2"),
    model_of<CountingLanes<8, true>>("avx512"),  // and avx512f
};

class FftRoundings : public testing::TestWithParam<Model> {
 protected:
  static constexpr unsigned kDigitBits = 16;  // the count does not depend on it

  static void expect_covered(const Plan& plan, void (*drive)(const Plan&)) {
    // The bound lets a leaf's turned factor meet all of its sum's roundings, but it enters after
    // the first two. The crown of a real operand also saves one. A wider gap would mean that paths
    // go uncounted, or that bits are wasted.
    constexpr Limb kSlack = 16;
    SCOPED_TRACE(testing::Message()
                 << "leaf " << plan.shape.leaf << ", " << plan.shape.levels << " levels");
    Limb& counted = *GetParam().worst_error;
    counted = 0;
    drive(plan);
    const Limb growth = fft_error_growth(plan.table(), plan.shape);
    EXPECT_LE(counted, growth) << "proof violated: a path has more error than the bound allows";
    EXPECT_GE(counted + kSlack, growth);
  }

 private:
  static KernelSet modelled_set() {
    KernelSet set = kPortableKernels;
    set.fft = GetParam().fft;
    set.radix.store_fft = GetParam().store_groups;
    return set;
  }

  KernelsInUse in_use_{modelled_set()};
};

TEST_P(FftRoundings, AreWithinTheBoundInEveryShape) {
  for (const Plan& plan : small_plans(Transform::fft, kDigitBits, 1)) {
    expect_covered(plan, drive_kernels);
    expect_covered(plan, drive_library);
  }
  expect_covered(tiled_plan(Transform::fft, kDigitBits, 1), drive_library);
}

TEST_P(FftRoundings, AreWithinTheBoundForText) {
  for (const Plan& plan : small_plans(Transform::fft, text_digit_bits(Transform::fft), 1)) {
    expect_covered(plan, drive_groups);
  }
}

INSTANTIATE_TEST_SUITE_P(EveryLaneType, FftRoundings, testing::ValuesIn(kModels),
                         testing::PrintToStringParamName());

TEST(FftModels, CoverEveryKernelSet) {
  for (const KernelSet* set : built_kernel_sets()) {
    const std::string_view name = set->isa == Isa::avx512f ? "avx512" : set->name;
    const auto* const model = std::ranges::find(kModels, name, &Model::name);
    ASSERT_NE(model, kModels.end()) << set->name;
    EXPECT_EQ(model->fft.lanes, set->fft.lanes) << set->name;
    EXPECT_EQ(model->fft.fused, set->fft.fused) << set->name;
    EXPECT_EQ(model->fft.column_bytes(), set->fft.column_bytes()) << set->name;
  }
}

}  // namespace
}  // namespace bigmul::proof
