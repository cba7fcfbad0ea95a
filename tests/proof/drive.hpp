// Takes a table of transform kernels through every way of making a product.
#pragma once

#include <vector>

#include "multiply/transform/plan.hpp"
#include "support/kernels.hpp"

namespace bigmul::proof {

using namespace detail;
using test::KernelsInUse;

// The tables of this architecture, whether or not the CPU can run them.
std::vector<const KernelSet*> built_kernel_sets();

// Each leaf, with enough levels that every kind of pass follows every other that it can. More
// levels only repeat the passes in the middle.
std::vector<Plan> small_plans(Transform transform, unsigned digit_bits, unsigned channels);

// One that is long enough for the library to cut it into tiles.
Plan tiled_plan(Transform transform, unsigned digit_bits, unsigned channels);

// Calls the kernels directly: with rows at each depth, each kind of partner, and operands that
// reach all, some and none of the upper stripes.
void drive_kernels(const Plan& plan);

// A product, a square and a prepared product, by the library's own driver.
void drive_library(const Plan& plan);

// A product and a square modulo a word, likewise.
void drive_residues(const Plan& plan);

// The three kinds of product again, of text. The digits are those of text_digit_bits.
void drive_groups(const Plan& plan);
unsigned text_digit_bits(Transform transform);

}  // namespace bigmul::proof
