// Complex transforms of any length, each by the method that suits it.
#pragma once

#include <bit>
#include <variant>

#include "fourier/bluestein.hpp"
#include "fourier/mixed_radix.hpp"
#include "fourier/power_of_two.hpp"

namespace bigmul::detail {

class ComplexDft {
 public:
  // The size is not zero.
  explicit ComplexDft(std::size_t size) : method_(method_for(size)) {}

  // As PowerOfTwoDft::run.
  void run(Points output, ConstPoints input, Exponent exponent, double scale) const {
    std::visit([&](const auto& dft) { dft.run(output, input, exponent, scale); }, method_);
  }

 private:
  using Method = std::variant<PowerOfTwoDft, MixedRadixDft, BluesteinDft>;

  static Method method_for(std::size_t size) {
    if (std::has_single_bit(size)) return Method(std::in_place_type<PowerOfTwoDft>, size);
    if (MixedRadixDft::takes(size)) return Method(std::in_place_type<MixedRadixDft>, size);
    return Method(std::in_place_type<BluesteinDft>, size);
  }

  Method method_;
};

}  // namespace bigmul::detail
