// libbigmul-gmp.so: five of GMP's functions, for LD_PRELOAD to put ahead of GMP's own. GMP's
// division, roots, gcd and radix conversion reach them through its PLT, and so gain too.
//
// Each computes its result if bigmul is the faster at that size. Otherwise, or after any failure,
// it calls GMP's: the operands are intact, and GMP overwrites whatever was left in the result.
#include <bigmul/limbs.hpp>
#include <bigmul/runtime.hpp>

#include <atomic>
#include <cassert>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <limits>
#include <span>
#include <string_view>

#include "interop/accelerator/loaded_gmp.hpp"
#include "kernels/kernel_set.hpp"
#include "kernels/linear.hpp"
#include "kernels/schoolbook/plain.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

using GmpSize = long;  // mp_size_t
static_assert(sizeof(GmpSize) == sizeof(Limb), "GMP's limbs are as wide as a long");

constexpr GmpSize kNoSize = std::numeric_limits<GmpSize>::max();

enum class Kind { product, square, wrapped };

// The least size of the shorter operand, in limbs, from which bigmul is the faster. Wrapped
// products start later because GMP gains from the modulus, whereas bigmul folds a whole product.
GmpSize takeover_size(const KernelSet& set, Kind kind) {
  const auto pick = [kind](GmpSize product, GmpSize square, GmpSize wrapped) {
    return kind == Kind::product ? product : kind == Kind::square ? square : wrapped;
  };
  if (set.isa == Isa::avx512) return pick(4, 2, 16);
  if (set.schoolbook != &plain::kSchoolbook) return pick(4, 32, 192);
  // Plain carry chains lose to GMP's assembly, so only the transforms win.
  return pick(256, 384, 1024);
}

void set_threads_from_environment() {
  const char* const text = std::getenv("BIGMUL_GMP_THREADS");  // NOLINT(concurrency-mt-unsafe)
  if (text == nullptr) return;
  const std::string_view digits(text);
  unsigned count = 1;
  const auto [stop, error] = std::from_chars(text, text + digits.size(), count);
  if (error == std::errc() && *stop == '\0') set_threads(count);
}

// One of GMP's functions, and the choice between it and ours. It is set up by its first call, since
// GMP may be loaded after the accelerator or used by a constructor that runs before ours would.
// Callers that race store the same values; a lock could deadlock with the loader's.
template <class Result, class... Arguments>
class Interposed {
 public:
  constexpr Interposed(const char* symbol, Kind kind) : symbol_(symbol), kind_(kind) {}

  // ours(), if that pays at this size and succeeds, and otherwise GMP's function of the arguments.
  template <class Ours>
  [[gnu::always_inline]] Result call(GmpSize size, const Ours& ours, Arguments... arguments) {
    if (original_.load(std::memory_order_acquire) == nullptr) [[unlikely]]
      set_up();
    if (size >= least_size_.load(std::memory_order_relaxed)) {
      try {
        return ours();
      } catch (const std::exception&) {  // not (...): a cancelled thread must go on unwinding
      }
    }
    return original_.load(std::memory_order_relaxed)(arguments...);
  }

 private:
  using Function = Result (*)(Arguments...);

  [[gnu::cold, gnu::noinline]] void set_up() {
    const GmpDefinition gmp = find_in_gmp(symbol_);
    if (gmp.address == nullptr) {
      // Without the accelerator, the loader would have stopped the program for the same reason.
      std::fprintf(stderr, "libbigmul-gmp.so: %s was called, but no GMP is loaded\n", symbol_);
      std::abort();
    }
    try {
      // The wrapped products are internal to GMP, so their contract is trusted only in version 6.
      if (kind_ != Kind::wrapped || gmp.major_version == 6) {
        least_size_ = takeover_size(kernels(), kind_);
      }
      set_threads_from_environment();
    } catch (const std::exception&) {  // such as a bad BIGMUL_KERNEL: everything stays with GMP
    }
    original_.store(reinterpret_cast<Function>(gmp.address), std::memory_order_release);
  }

  const char* symbol_;
  Kind kind_;
  std::atomic<GmpSize> least_size_ = kNoSize;
  std::atomic<Function> original_ = nullptr;
};

template <class T>
std::span<T> view(T* limbs, GmpSize size) {
  return {limbs, static_cast<std::size_t>(size)};
}

// a * b modulo B^size - 1, in min(size, a.size() + b.size()) limbs, for operands of at most `size`.
// GMP's callers rely on the result being zero only if an operand is: any other multiple of the
// modulus must come out as B^size - 1. Adding the halves with an end-around carry does just that.
void multiply_wrapped(Limb* result, std::size_t size, ConstLimbs a, ConstLimbs b) {
  assert(a.size() <= size && b.size() <= size);
  const std::size_t whole = a.size() + b.size();
  if (whole <= size) return multiply({result, whole}, a, b);
  const ScratchLimbs scratch(whole);
  const Limbs product = scratch.limbs();
  multiply(product, a, b);
  // A sum that carries leaves at most B^size - 2, so adding the carry cannot carry again.
  const Limbs sum(result, size);
  increment(sum, add(sum, product.first(size), product.subspan(size)));
}

}  // namespace

extern "C" {

// Requires a_size >= b_size >= 1. Returns the product's top limb, which may be zero.
Limb __gmpn_mul(Limb* product, const Limb* a, GmpSize a_size, const Limb* b, GmpSize b_size) {
  static constinit Interposed<Limb, Limb*, const Limb*, GmpSize, const Limb*, GmpSize> function(
      "__gmpn_mul", Kind::product);
  const auto ours = [=] {
    multiply(view(product, a_size + b_size), view(a, a_size), view(b, b_size));
    return product[a_size + b_size - 1];
  };
  return function.call(b_size, ours, product, a, a_size, b, b_size);
}

void __gmpn_mul_n(Limb* product, const Limb* a, const Limb* b, GmpSize size) {
  static constinit Interposed<void, Limb*, const Limb*, const Limb*, GmpSize> function(
      "__gmpn_mul_n", Kind::product);
  const auto ours = [=] { multiply(view(product, 2 * size), view(a, size), view(b, size)); };
  function.call(size, ours, product, a, b, size);
}

void __gmpn_sqr(Limb* product, const Limb* a, GmpSize size) {
  static constinit Interposed<void, Limb*, const Limb*, GmpSize> function("__gmpn_sqr",
                                                                          Kind::square);
  const auto ours = [=] { square(view(product, 2 * size), view(a, size)); };
  function.call(size, ours, product, a, size);
}

// Requires size >= a_size >= b_size >= 1. The scratch may be too short for the whole product.
void __gmpn_mulmod_bnm1(Limb* result, GmpSize size, const Limb* a, GmpSize a_size, const Limb* b,
                        GmpSize b_size, Limb* scratch) {
  static constinit Interposed<void, Limb*, GmpSize, const Limb*, GmpSize, const Limb*, GmpSize,
                              Limb*>
      function("__gmpn_mulmod_bnm1", Kind::wrapped);
  const auto ours = [=] {
    multiply_wrapped(result, static_cast<std::size_t>(size), view(a, a_size), view(b, b_size));
  };
  function.call(b_size, ours, result, size, a, a_size, b, b_size, scratch);
}

void __gmpn_sqrmod_bnm1(Limb* result, GmpSize size, const Limb* a, GmpSize a_size, Limb* scratch) {
  static constinit Interposed<void, Limb*, GmpSize, const Limb*, GmpSize, Limb*> function(
      "__gmpn_sqrmod_bnm1", Kind::wrapped);
  const auto ours = [=] {
    multiply_wrapped(result, static_cast<std::size_t>(size), view(a, a_size), view(a, a_size));
  };
  function.call(a_size, ours, result, size, a, a_size, scratch);
}

}  // extern "C"

}  // namespace bigmul::detail
