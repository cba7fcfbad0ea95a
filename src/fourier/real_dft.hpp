// Transforms of real data of any length.
#pragma once

#include <memory>

#include "fourier/complex_dft.hpp"

namespace bigmul::detail {

// The terms that determine the transform of `size` real values.
constexpr std::size_t half_spectrum_size(std::size_t size) { return size == 0 ? 0 : size / 2 + 1; }

class RealDft {
 public:
  // The size is not zero.
  explicit RealDft(std::size_t size);

  // With a negative exponent and a positive one. The two spans do not overlap.
  void forward(Points spectrum, std::span<const double> values, double scale) const;
  void inverse(std::span<double> values, ConstPoints spectrum, double scale) const;

  struct Roots;

 private:
  std::shared_ptr<const Roots> roots_;  // for an even size
  Buffer<Complex> widened_;             // for an odd one
  ComplexDft dft_;
};

}  // namespace bigmul::detail
