// Transforms whose length is a power of two: the tables, tiles and threads around the kernels.
#pragma once

#include <memory>

#include "fourier/points.hpp"

namespace bigmul::detail {

// Owns the scratch for one transform at a time. Like the classes built on it, it allocates only
// when constructed, and runs under its caller's DefaultFloatEnvironment.
class PowerOfTwoDft {
 public:
  explicit PowerOfTwoDft(std::size_t size);

  // Both spans have the size given, and are the same or apart.
  void run(Points output, ConstPoints input, Exponent exponent, double scale) const;

  struct Tables;

 private:
  void run_kernels(Points output, ConstPoints input, Exponent exponent, double scale) const;

  std::shared_ptr<const Tables> tables_;
  std::size_t workers_;
  Block space_;  // the matrix, and then a tile for each worker
};

}  // namespace bigmul::detail
