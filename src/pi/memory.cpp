// The figures are fitted to measured peaks. No product is much longer than the value, and at most
// six copies of the value are alive beside one. The text comes late, and takes the place of some.
#include "pi/memory.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <bit>

#include "multiply/planner.hpp"
#include "pi/splitting.hpp"

namespace bigmul::detail {
namespace {

// Limbs of scratch for each limb of a product. The FFT's include its tables of roots.
constexpr std::uint64_t kNttScratch = 4;
constexpr std::uint64_t kFftScratch = 13;

// The longest product, of up to about `limbs`, that does not go to the NTT.
std::uint64_t longest_fft(std::size_t limbs) {
  while (choose_transform(limbs / 2, limbs / 2, false) == Transform::ntt) limbs -= limbs / 32 + 1;
  return limbs;
}

}  // namespace

std::uint64_t usual_pi_bytes(std::size_t limbs) {
  // While products are small, threads take a prime each, and need a second operand each.
  constexpr std::uint64_t kLimbsPerThread = 1 << 20;
  const std::uint64_t for_threads = std::min(2 * limbs, (thread_count() - 1) * kLimbsPerThread);
  const std::uint64_t scratch =
      std::max(kNttScratch * limbs + for_threads, kFftScratch * longest_fft(limbs));
  return (6 * limbs + scratch) * sizeof(Limb);
}

std::uint64_t most_pi_bytes(std::size_t limbs, bool verify) {
  constexpr std::uint64_t kFixedBytes = 12 << 20;
  const std::uint64_t usual = usual_pi_bytes(limbs);
  // The check of the conversion has one longer product.
  const std::uint64_t bytes = kFixedBytes + usual + usual / (verify ? 3 : 8);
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

}  // namespace bigmul::detail
