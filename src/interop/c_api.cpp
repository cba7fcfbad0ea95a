// The C interface: pointers become spans, and exceptions become codes.
#include <bigmul/bigmul.h>

#include <bigmul/limbs.hpp>
#include <bigmul/runtime.hpp>
#include <cstdint>
#include <new>
#include <stdexcept>

#include "kernels/kernel_set.hpp"
#include "text/product.hpp"

namespace bigmul {
namespace {

static_assert(Algorithm{BIGMUL_ALGORITHM_AUTOMATIC} == Algorithm::automatic &&
              Algorithm{BIGMUL_ALGORITHM_SCHOOLBOOK} == Algorithm::schoolbook &&
              Algorithm{BIGMUL_ALGORITHM_KARATSUBA} == Algorithm::karatsuba &&
              Algorithm{BIGMUL_ALGORITHM_FFT} == Algorithm::fft &&
              Algorithm{BIGMUL_ALGORITHM_NTT} == Algorithm::ntt);

// Keeps the product's size in bytes from wrapping. It also catches a negative size.
constexpr std::size_t kMaxOperandSize = PTRDIFF_MAX / (2 * sizeof(Limb));

bool is_algorithm(int algorithm) {
  return algorithm >= BIGMUL_ALGORITHM_AUTOMATIC && algorithm <= BIGMUL_ALGORITHM_NTT;
}

// The code for the exception being handled. The caller has ruled out every invalid argument but a
// bad kernel set and `invalid`.
[[gnu::cold]] int current_status(int invalid = BIGMUL_ERROR_OVERLAP) noexcept {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return BIGMUL_ERROR_MEMORY;
  } catch (const std::length_error&) {
    return BIGMUL_ERROR_TOO_LARGE;
  } catch (const std::invalid_argument&) {
    return bigmul_kernel_name() == nullptr ? BIGMUL_ERROR_KERNEL : invalid;
  } catch (...) {
    return BIGMUL_ERROR_SYSTEM;
  }
}

// Inlined, so that each entry point keeps only the checks that its arguments can fail.
template <bool kSquare>
[[gnu::always_inline]] inline int checked_product(Limb* product, const Limb* a, std::size_t a_size,
                                                  const Limb* b, std::size_t b_size,
                                                  int algorithm) noexcept {
  if (!is_algorithm(algorithm)) return BIGMUL_ERROR_ALGORITHM;
  if (a_size > kMaxOperandSize || b_size > kMaxOperandSize) return BIGMUL_ERROR_TOO_LARGE;
  const std::size_t size = a_size + b_size;
  if ((a == nullptr && a_size != 0) || (b == nullptr && b_size != 0) ||
      (product == nullptr && size != 0)) {
    return BIGMUL_ERROR_NULL;
  }
  try {
    detail::kernels();  // so that even a product that needs none reports a bad choice
    if constexpr (kSquare) {
      square({product, size}, {a, a_size}, Algorithm{algorithm});
    } else {
      multiply({product, size}, {a, a_size}, {b, b_size}, Algorithm{algorithm});
    }
    return BIGMUL_OK;
  } catch (...) {
    return current_status();
  }
}

}  // namespace
}  // namespace bigmul

int bigmul_mul(uint64_t* product, const uint64_t* a, size_t a_size, const uint64_t* b,
               size_t b_size) {
  return bigmul::checked_product<false>(product, a, a_size, b, b_size, BIGMUL_ALGORITHM_AUTOMATIC);
}

int bigmul_sqr(uint64_t* product, const uint64_t* a, size_t size) {
  return bigmul::checked_product<true>(product, a, size, a, size, BIGMUL_ALGORITHM_AUTOMATIC);
}

int bigmul_mul_using(uint64_t* product, const uint64_t* a, size_t a_size, const uint64_t* b,
                     size_t b_size, int algorithm) {
  return bigmul::checked_product<false>(product, a, a_size, b, b_size, algorithm);
}

int bigmul_sqr_using(uint64_t* product, const uint64_t* a, size_t size, int algorithm) {
  return bigmul::checked_product<true>(product, a, size, a, size, algorithm);
}

int bigmul_mul_text(char* product, size_t capacity, size_t* length, const char* a, size_t a_length,
                    const char* b, size_t b_length, int base) {
  return bigmul_mul_text_using(product, capacity, length, a, a_length, b, b_length, base,
                               BIGMUL_ALGORITHM_AUTOMATIC);
}

int bigmul_mul_text_using(char* product, size_t capacity, size_t* length, const char* a,
                          size_t a_length, const char* b, size_t b_length, int base,
                          int algorithm) {
  using namespace bigmul::detail;
  if (!bigmul::is_algorithm(algorithm)) return BIGMUL_ERROR_ALGORITHM;
  if (base < 2 || base > static_cast<int>(kMaxBase)) return BIGMUL_ERROR_BASE;
  if (std::max(a_length, b_length) > bigmul::kMaxOperandSize) return BIGMUL_ERROR_TOO_LARGE;
  if ((a == nullptr && a_length != 0) || (b == nullptr && b_length != 0) ||
      (product == nullptr && capacity != 0)) {
    return BIGMUL_ERROR_NULL;
  }
  try {
    kernels();
    const auto radix = static_cast<unsigned>(base);
    const TextProduct text(checked_number({a, a_length}, radix, {}),
                           checked_number({b, b_length}, radix, {}), radix,
                           bigmul::Algorithm{algorithm});
    if (length != nullptr) *length = text.size();
    if (capacity <= text.size()) return BIGMUL_ERROR_SPACE;
    text.write({product, text.size()});
    product[text.size()] = '\0';
    return BIGMUL_OK;
  } catch (...) {
    return bigmul::current_status(BIGMUL_ERROR_DIGITS);
  }
}

int bigmul_set_threads(unsigned count) {
  try {
    bigmul::set_threads(count);
    return BIGMUL_OK;
  } catch (...) {
    return bigmul::current_status();
  }
}

unsigned bigmul_thread_count() { return bigmul::thread_count(); }

void bigmul_release_memory() { bigmul::release_memory(); }

const char* bigmul_strerror(int status) {
  switch (status) {
    case BIGMUL_OK:
      return "success";
    case BIGMUL_ERROR_NULL:
      return "a pointer is null but its size is not zero";
    case BIGMUL_ERROR_OVERLAP:
      return "the product overlaps an operand";
    case BIGMUL_ERROR_ALGORITHM:
      return "no algorithm has that number";
    case BIGMUL_ERROR_TOO_LARGE:
      return "an operand is too large";
    case BIGMUL_ERROR_KERNEL:
      return "BIGMUL_KERNEL names a kernel set that is unknown or that this CPU lacks";
    case BIGMUL_ERROR_MEMORY:
      return "out of memory";
    case BIGMUL_ERROR_SYSTEM:
      return "the system refused a resource";
    case BIGMUL_ERROR_BASE:
      return "the base is not from 2 to 36";
    case BIGMUL_ERROR_DIGITS:
      return "an operand is not an optional sign and one or more digits of the base";
    case BIGMUL_ERROR_SPACE:
      return "there is too little room for the product";
    default:
      return "unknown status";
  }
}

// This view and the next are of whole string literals, so each ends in a null character.
const char* bigmul_kernel_name() {
  try {
    return bigmul::kernel_name().data();
  } catch (...) {
    return nullptr;
  }
}

const char* bigmul_version() { return bigmul::version().data(); }
