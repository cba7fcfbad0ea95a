// libbigmul-gmp.so defines some of GMP's functions, for LD_PRELOAD to put ahead of GMP's own. This
// is the choice that each of them makes.
//
// A function computes its result if bigmul is the faster at that size. Otherwise, or after any
// failure, it calls GMP's: the operands are intact, and GMP overwrites whatever was left in the
// result. So it is always GMP that reports an error.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bigmul/limbs.hpp>
#include <cstddef>
#include <exception>
#include <span>
#include <stdexcept>

#include "interop/accelerator/thresholds.hpp"

namespace bigmul::detail::accelerator {

using GmpSize = long;  // mp_size_t
static_assert(sizeof(GmpSize) == sizeof(Limb), "GMP's limbs are as wide as a long");

template <class T>
std::span<T> view(T* limbs, GmpSize size) {
  return {limbs, static_cast<std::size_t>(size)};
}

// The name of a function, as a template argument.
template <std::size_t kLength>
struct Symbol {
  constexpr Symbol(const char (&text)[kLength]) {  // NOLINT(google-explicit-constructor)
    std::copy_n(text, kLength, name);
  }

  char name[kLength];
};

// Everything is set up by its first use, since GMP may be loaded after the accelerator or used by a
// constructor that runs before ours would. Callers that race store the same values; a lock could
// deadlock with the loader's.
template <Symbol kSymbol>
inline constinit std::atomic<void*> gmp_address = nullptr;

// The size from which each job is taken over. It is valid once any gmp_address is set.
[[gnu::visibility("hidden")]] extern constinit std::array<std::atomic<GmpSize>, kJobCount>
    least_sizes;

// Sets least_sizes, and returns the address of GMP's definition. Returns null if there is none.
[[gnu::cold]] void* set_up(const char* symbol);

// Stops the program, as without the accelerator the loader would have.
[[noreturn, gnu::cold]] void abort_for_lack_of(const char* symbol);

template <Symbol kSymbol, class Result, class... Arguments>
auto gmp_function() {
  void* address = gmp_address<kSymbol>.load(std::memory_order_acquire);
  if (address == nullptr) {
    address = set_up(kSymbol.name);
    gmp_address<kSymbol>.store(address, std::memory_order_release);
  }
  return reinterpret_cast<Result (*)(Arguments...)>(address);
}

// Calls the program's allocator, or what may reach it, in the course of one of our functions. What
// that throws is no failure of bigmul's, so it is wrapped for take_over to pass on.
template <class Result, class... Arguments>
Result call_host(Result (*function)(Arguments...), Arguments... arguments) {
  try {
    return function(arguments...);
  } catch (const std::exception&) {
    throw std::nested_exception();
  }
}

// The function may be missing from a library that holds only the parts of GMP that it uses.
template <Symbol kSymbol, class Result = void, class... Arguments>
Result call_gmp(Arguments... arguments) {
  const auto function = gmp_function<kSymbol, Result, Arguments...>();
  if (function == nullptr) throw std::runtime_error(kSymbol.name);
  return call_host(function, arguments...);
}

inline bool is_worth_taking(Job job, GmpSize size) {
  return size >= least_sizes[static_cast<std::size_t>(job)].load(std::memory_order_relaxed);
}

template <Symbol kSymbol, class Ours, class... Arguments>
[[gnu::noinline]] auto try_taking_over(Job job, GmpSize size, Arguments... arguments) {
  const auto original = gmp_function<kSymbol, decltype(Ours()(arguments...)), Arguments...>();
  if (original == nullptr) abort_for_lack_of(kSymbol.name);
  try {
    if (is_worth_taking(job, size)) return Ours()(arguments...);
  } catch (const std::nested_exception& wrapped) {
    wrapped.rethrow_nested();
  } catch (const std::exception&) {  // not (...): a cancelled thread must go on unwinding
  }
  return original(arguments...);
}

// ours(arguments...), if that pays at this size and succeeds, and otherwise GMP's function. `ours`
// captures nothing, so that a small call costs two comparisons and a jump.
template <Symbol kSymbol, class Ours, class... Arguments>
[[gnu::always_inline]] inline auto take_over(Job job, GmpSize size, Ours ours,
                                             Arguments... arguments) {
  void* const original = gmp_address<kSymbol>.load(std::memory_order_acquire);
  if (original == nullptr || is_worth_taking(job, size)) {
    return try_taking_over<kSymbol, Ours>(job, size, arguments...);
  }
  return reinterpret_cast<decltype(ours(arguments...)) (*)(Arguments...)>(original)(arguments...);
}

}  // namespace bigmul::detail::accelerator
