// Transforms whose length has only small prime factors.
#pragma once

#include <memory>
#include <vector>

#include "fourier/power_of_two.hpp"

namespace bigmul::detail {

class MixedRadixDft {
 public:
  // Whether every prime factor has a butterfly. The size is not zero.
  static bool takes(std::size_t size);

  // It takes the size, which is no power of two.
  explicit MixedRadixDft(std::size_t size);

  // As PowerOfTwoDft::run.
  void run(Points output, ConstPoints input, Exponent exponent, double scale) const;

  struct Plan;

 private:
  void transform_leaves(Points leaves, ConstPoints input, double scale) const;
  void join_leaves(Points output, Points leaves) const;

  std::shared_ptr<const Plan> plan_;
  std::size_t workers_;
  std::vector<PowerOfTwoDft> leaf_dfts_;  // none if a butterfly does a leaf
  Buffer<Complex> space_;
};

}  // namespace bigmul::detail
