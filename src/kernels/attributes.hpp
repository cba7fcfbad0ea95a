// The compiler controls that kernels rely on.
#pragma once

#define BIGMUL_PRAGMA(text) _Pragma(#text)

// Arrays of vectors stay in registers only if every loop over them is unrolled and every function
// that takes them is inlined. A debug build does without, and compiles many times faster.
#ifdef NDEBUG
#define BIGMUL_INLINE __attribute__((always_inline)) inline
#define BIGMUL_INLINE_LAMBDA __attribute__((always_inline))
#define BIGMUL_UNROLL BIGMUL_PRAGMA(GCC unroll 16)
#else
#define BIGMUL_INLINE inline
#define BIGMUL_INLINE_LAMBDA
#define BIGMUL_UNROLL
#endif

// Functions defined between these two may use the given instructions. Include kernels/prelude.hpp
// first, and define only templates over a lane type with internal linkage in between: otherwise the
// linker may hand such a function to a caller on a CPU without them.
#ifdef __clang__
#define BIGMUL_BEGIN_TARGET(features) \
  BIGMUL_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define BIGMUL_END_TARGET BIGMUL_PRAGMA(clang attribute pop)
#else
#define BIGMUL_BEGIN_TARGET(features) \
  BIGMUL_PRAGMA(GCC push_options) BIGMUL_PRAGMA(GCC target(features))
#define BIGMUL_END_TARGET BIGMUL_PRAGMA(GCC pop_options)
#endif
