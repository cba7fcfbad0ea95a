// The NTT's lazy ranges hold for all operands: its real templates run here over intervals.
#include <gtest/gtest.h>

#include <set>

#include "kernels/radix/carries.hpp"
#include "kernels/transform/ntt/float_field.hpp"
#include "kernels/transform/ntt/ifma_field.hpp"
#include "kernels/transform/ntt/ntt.hpp"
#include "kernels/transform/ntt/residues.hpp"
#include "proof/drive.hpp"
#include "proof/interval_field.hpp"

namespace bigmul::proof {
namespace {

struct Model {
  std::string_view name;  // of the kernel set that it stands for
  TransformKernels ntt;
  StoreResidues store_residues;
  decltype(RadixKernels::store_ntt) store_groups;

  friend void PrintTo(const Model& model, std::ostream* out) { *out << model.name; }
};

template <class Field>
constexpr Model model_of(std::string_view name) {
  return {name, Ntt<Field>::table(), Residues<Field>::store, NttGroups<Field>::store};
}

constexpr std::array kModels = {
    model_of<IntervalField<IfmaField, 1>>("portable"),
    model_of<IntervalField<FloatField, 2>>("neon"),
    model_of<IntervalField<FloatField, 4>>("avx2"),
    model_of<IntervalField<FloatField, 8>>("avx512f"),
    model_of<IntervalField<IfmaField, 8>>("avx512"),
};

class NttRanges : public testing::TestWithParam<Model> {
 protected:
  // Each number of primes and width of digit that the planner chooses at some size.
  static std::set<std::pair<unsigned, unsigned>> planned_digits() {
    std::set<std::pair<unsigned, unsigned>> digits;
    for (std::size_t size = 1; size < std::size_t{1} << 34; size += 1 + size / 16) {
      const TransformShape shape = plan_whole({Transform::ntt, Digits::typical, size, size})->shape;
      digits.emplace(shape.channels, shape.digit_bits);
    }
    return digits;
  }

 private:
  static KernelSet modelled_set() {
    KernelSet set = kPortableKernels;
    set.ntt = GetParam().ntt;
    set.store_residues = GetParam().store_residues;
    set.radix.store_ntt = GetParam().store_groups;
    return set;
  }

  KernelsInUse in_use_{modelled_set()};
};

TEST_P(NttRanges, HoldInEveryShapeForTheWidestDigits) {
  const auto [primes, bits] = *planned_digits().rbegin();
  for (const Plan& plan : small_plans(Transform::ntt, bits, primes)) {
    ASSERT_NO_THROW(drive_kernels(plan))
        << "leaf " << plan.shape.leaf << ", " << plan.shape.levels << " levels";
  }
  ASSERT_NO_THROW(drive_library(tiled_plan(Transform::ntt, bits, primes)));
}

TEST_P(NttRanges, HoldForEveryPlannedDigit) {
  for (const auto& [primes, bits] : planned_digits()) {
    for (const Plan& plan : small_plans(Transform::ntt, bits, primes)) {
      if (plan.shape.levels > 6) break;
      ASSERT_NO_THROW(drive_library(plan)) << primes << " primes, " << bits << " bits";
    }
  }
}

TEST_P(NttRanges, HoldModuloXToTheNPlusOne) {
  const auto [primes, bits] = *planned_digits().rbegin();
  for (Plan plan : small_plans(Transform::ntt, bits, primes)) {
    if (plan.shape.levels > 6) break;
    plan.shape.negacyclic = true;
    ASSERT_NO_THROW(drive_kernels(plan))
        << "leaf " << plan.shape.leaf << ", " << plan.shape.levels << " levels";
  }
}

TEST_P(NttRanges, HoldForResiduesModuloAWord) {
  for (unsigned primes = 1; primes <= kPrimes.size(); ++primes) {
    for (const Plan& plan : small_plans(Transform::ntt, kLimbBits, primes)) {
      ASSERT_NO_THROW(drive_residues(plan)) << primes << " primes";
    }
  }
  ASSERT_NO_THROW(drive_residues(tiled_plan(Transform::ntt, kLimbBits, 1)));
}

TEST_P(NttRanges, HoldForText) {
  const unsigned bits = text_digit_bits(Transform::ntt);
  for (const unsigned primes : {3U, 4U}) {
    for (const Plan& plan : small_plans(Transform::ntt, bits, primes)) {
      ASSERT_NO_THROW(drive_groups(plan)) << primes << " primes";
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EveryLaneType, NttRanges, testing::ValuesIn(kModels),
                         testing::PrintToStringParamName());

TEST(NttModels, CoverEveryKernelSet) {
  for (const KernelSet* set : built_kernel_sets()) {
    const auto* const model = std::ranges::find(kModels, set->name, &Model::name);
    ASSERT_NE(model, kModels.end()) << set->name;
    EXPECT_EQ(model->ntt.lanes, set->ntt.lanes) << set->name;
    EXPECT_EQ(model->ntt.column_bytes(), set->ntt.column_bytes()) << set->name;
  }
}

}  // namespace
}  // namespace bigmul::proof
