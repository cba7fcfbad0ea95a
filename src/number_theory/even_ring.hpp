// An even modulus as an odd one and a power of two side by side, so that the odd part can have
// Montgomery's form. The other needs no reduction at all.
#pragma once

#include <memory>

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// The ring for odd->modulus() * 2^twos, where twos > 0.
std::unique_ptr<const Ring> make_even_ring(std::unique_ptr<const Ring> odd, std::uint64_t twos);

}  // namespace bigmul::detail
