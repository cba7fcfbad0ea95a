// The algorithms as the command line spells them.
#pragma once

#include <bigmul/limbs.hpp>

#include <array>
#include <string_view>
#include <utility>

namespace bigmul::cli {

inline constexpr std::array<std::pair<std::string_view, Algorithm>, 5> kAlgorithmNames = {{
    {"auto", Algorithm::automatic},
    {"schoolbook", Algorithm::schoolbook},
    {"karatsuba", Algorithm::karatsuba},
    {"fft", Algorithm::fft},
    {"ntt", Algorithm::ntt},
}};

}  // namespace bigmul::cli
