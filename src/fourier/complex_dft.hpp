// Complex transforms of any length.
#pragma once

#include <memory>

#include "fourier/power_of_two.hpp"

namespace bigmul::detail {

class ComplexDft {
 public:
  // The size is not zero.
  explicit ComplexDft(std::size_t size);

  // As PowerOfTwoDft::run.
  void run(Points output, ConstPoints input, Exponent exponent, double scale) const;

  struct Chirp;

 private:
  std::shared_ptr<const Chirp> chirp_;  // null for a power of two
  PowerOfTwoDft dft_;
  Buffer<Complex> padded_;
};

}  // namespace bigmul::detail
