// GMP's mpz_t, and how values pass between it and Integer.
#pragma once

#include <algorithm>
#include <bigmul/integer.hpp>
#include <cstdlib>
#include <initializer_list>
#include <limits>

#include "interop/accelerator/takeover.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail::accelerator {

struct Mpz {
  static constexpr GmpSize kMaxSize = std::numeric_limits<int>::max();

  [[nodiscard]] GmpSize size() const { return std::abs(signed_size); }
  [[nodiscard]] bool is_negative() const { return signed_size < 0; }
  [[nodiscard]] ConstLimbs magnitude() const { return view(limbs, size()); }
  [[nodiscard]] Integer value() const { return Integer::from_limbs(magnitude(), is_negative()); }

  // Keeps the value. GMP does the growing, with the program's allocator and its own limit on size.
  // Ask for no more than GMP's function would: the limbs may be on the stack of one of its callers.
  void reserve(GmpSize least) {
    if (capacity < least) call_gmp<"__gmpz_realloc", void*>(this, least);
  }

  // Takes the first `count` limbs as the magnitude. The last of them must not be zero.
  void set_shape(GmpSize count, bool negative) {
    signed_size = static_cast<int>(negative ? -count : count);
  }

  int capacity;
  int signed_size;
  Limb* limbs;
};

struct Assignment {
  Mpz* destination;  // null if the value is not wanted
  const Integer& value;
};

// Any destination may be an operand, since the values are complete. None is changed until all have
// room, in case the allocator throws.
inline void store(std::initializer_list<Assignment> assignments) {
  for (const auto& [destination, value] : assignments) {
    if (destination != nullptr) destination->reserve(std::ssize(value.limbs()));
  }
  for (const auto& [destination, value] : assignments) {
    if (destination == nullptr) continue;
    std::ranges::copy(value.limbs(), destination->limbs);
    destination->set_shape(std::ssize(value.limbs()), value.is_negative());
  }
}

inline void store(Mpz* destination, const Integer& value) { store({{destination, value}}); }

}  // namespace bigmul::detail::accelerator
