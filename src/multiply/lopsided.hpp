// A long operand times a short one, piece by piece.
#pragma once

#include <algorithm>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {

// sum += addend, where the sum is the longer and nothing is carried out of it.
struct AddLimbs {
  void operator()(Limbs sum, ConstLimbs addend) const { parallel::add(sum, sum, addend); }
};

// product = a * b, where multiply_chunk(part, chunk) sets part = chunk * b for a chunk of `a` that
// has at most `chunk_size` limbs. Threads may call it at once.
//
// The limbs may be places in any radix that `add_to` carries in, and `a` anything that can be cut
// up as a span of them can.
template <class Operand, class MultiplyChunk, class AddTo = AddLimbs>
void multiply_in_chunks(Limbs product, Operand a, std::size_t chunk_size,
                        const MultiplyChunk& multiply_chunk, const AddTo& add_to = {}) {
  if (a.size() <= chunk_size) return multiply_chunk(product, a);
  const std::size_t b_size = product.size() - a.size();
  const std::size_t chunks = divide_up(a.size(), chunk_size);

  // The parts either side of a middle chunk do not overlap, so all three can run side by side.
  constexpr std::size_t kForkWork = std::size_t{1} << 21;  // in products of limbs
  const std::size_t work = a.size() * std::min<std::size_t>(b_size, 256);
  if (chunks >= 3 && chunk_size >= b_size && work >= kForkWork && thread_count() > 1) {
    const std::size_t low = chunks / 2 * chunk_size;
    const std::size_t high = low + chunk_size;
    const ScratchLimbs middle(chunk_size + b_size);
    parallel_for(true, 3, [&](std::size_t part) {
      if (part == 0) {
        multiply_in_chunks(product.first(low + b_size), a.first(low), chunk_size, multiply_chunk,
                           add_to);
      } else if (part == 1) {
        multiply_chunk(middle.limbs(), a.subspan(low, chunk_size));
      } else {
        multiply_in_chunks(product.subspan(high), a.subspan(high), chunk_size, multiply_chunk,
                           add_to);
      }
    });
    parallel::assign(product.subspan(low + b_size, chunk_size - b_size), {});
    add_to(product.subspan(low), middle.limbs());
    return;
  }

  const ScratchLimbs overlap(b_size);
  multiply_chunk(product.first(chunk_size + b_size), a.first(chunk_size));
  for (std::size_t done = chunk_size; done < a.size(); done += chunk_size) {
    const Operand chunk = a.subspan(done, std::min(chunk_size, a.size() - done));
    const Limbs part = product.subspan(done, chunk.size() + b_size);
    parallel::assign(overlap.limbs(), part.first(b_size));
    multiply_chunk(part, chunk);
    add_to(part, overlap.limbs());
  }
}

}  // namespace bigmul::detail
