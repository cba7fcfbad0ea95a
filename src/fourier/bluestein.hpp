// Transforms of any length from 2, by way of a convolution.
#pragma once

#include <memory>

#include "fourier/power_of_two.hpp"

namespace bigmul::detail {

class BluesteinDft {
 public:
  explicit BluesteinDft(std::size_t size);

  // As PowerOfTwoDft::run.
  void run(Points output, ConstPoints input, Exponent exponent, double scale) const;

  struct Chirp;

 private:
  std::shared_ptr<const Chirp> chirp_;
  PowerOfTwoDft dft_;
  Buffer<Complex> padded_;
};

}  // namespace bigmul::detail
