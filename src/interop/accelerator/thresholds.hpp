// The sizes, in limbs, from which the accelerator takes each job from GMP. To measure them again,
// set them to one and read the crossovers from accelerator_bench.
#pragma once

#include <cstddef>

#include "kernels/kernel_set.hpp"
#include "kernels/schoolbook/plain.hpp"

namespace bigmul::detail::accelerator {

// Each is sized by what its comment names.
enum class Job {
  product,              // the shorter operand
  square,               // the operand
  wrapped,              // the shorter operand; GMP gains from the modulus, and bigmul does not
  power,                // the result's odd part
  division,             // the shorter of divisor and quotient
  exact_division,       // likewise
  root,                 // the operand
  gcd,                  // the shorter operand, or for a plain gcd the shorter odd part
  modular_power,        // the modulus's odd part, under an exponent of more than a limb
  short_modular_power,  // under a shorter one, the lesser of that and the whole power
  to_decimal,           // the value
  from_decimal,         // the value
};

inline constexpr std::size_t kJobCount = static_cast<std::size_t>(Job::from_decimal) + 1;

// The least size at which bigmul is the faster, both than a GMP that is tuned for the CPU and than
// one whose products are already ours.
inline int takeover_size(Job job, const KernelSet& set) {
  // Plain carry chains lose to GMP's assembly, so with them most jobs wait for the transforms.
  const auto pick = [&set](int with_adx, int with_plain_chains) {
    return set.isa == Isa::avx512 || set.schoolbook != &plain::kSchoolbook ? with_adx
                                                                           : with_plain_chains;
  };
  // Only the products were measured with IFMA. The rest may pay sooner with it than with ADX.
  const bool has_ifma = set.isa == Isa::avx512;
  switch (job) {
    case Job::product:
      return pick(4, 256);
    case Job::square:
      return has_ifma ? 2 : pick(32, 384);
    case Job::wrapped:
      return has_ifma ? 16 : pick(192, 1024);
    case Job::power:
      return pick(100, 1024);
    case Job::division:
      return pick(180, 512);
    case Job::exact_division:
      return pick(320, 1024);
    case Job::root:
      return pick(750, 3000);
    case Job::gcd:
      return pick(4, 5000);
    case Job::modular_power:
      return pick(4, 320);
    case Job::short_modular_power:
      return pick(128, 320);
    case Job::to_decimal:
      return pick(4, 1500);
    case Job::from_decimal:
      return pick(4, 1000);
  }
  __builtin_unreachable();
}

}  // namespace bigmul::detail::accelerator
