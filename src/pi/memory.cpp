// The figures are fitted to measured peaks. They come to six copies of the value and one product
// of its length, though the longest has 1.3 times that. The text comes late, and takes the place of
// some copies.
#include "pi/memory.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <bit>

#include "multiply/scratch_size.hpp"
#include "pi/splitting.hpp"

namespace bigmul::detail {

std::uint64_t usual_pi_bytes(std::size_t limbs) {
  return (6 * limbs + product_scratch(limbs)) * sizeof(Limb);
}

std::uint64_t working_pi_bytes(std::size_t limbs, bool verify) {
  const std::uint64_t usual = usual_pi_bytes(limbs);
  // The check of the conversion has one longer product.
  const std::uint64_t bytes = usual + usual / (verify ? 3 : 8);
  const std::uint64_t threads = thread_count();
  if (threads <= 2) return bytes;

  // All the nodes of a level may be at work at once, each level that is split among the threads
  // keeps its results meanwhile, and a small merge does all its products at once.
  const auto split_levels = static_cast<std::uint64_t>(std::bit_width(threads - 1));
  const std::uint64_t small_merges = 20 * threads * threads * kForkLimbsPerThread;
  const std::uint64_t more = (4 + split_levels) * limbs / 2 +
                             std::min(4 * limbs, 9 * threads * longest_fft(limbs)) +
                             std::min(12 * limbs, small_merges);
  return bytes + more * sizeof(Limb);
}

std::uint64_t most_pi_bytes(std::size_t limbs, bool verify) {
  constexpr std::uint64_t kFixedBytes = 12 << 20;
  return kFixedBytes + working_pi_bytes(limbs, verify);
}

}  // namespace bigmul::detail
