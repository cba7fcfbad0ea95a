/* The C interface: products of magnitudes stored as 64-bit limbs, least significant first, and of
 * text. Valid C99 and C++. Any thread may call any function at any time, and none throws or prints.
 * None aborts either, unless threads are on and one of oneTBB's fails while it starts. */
#pragma once

#include <bigmul/api.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the functions that return int return. Later versions may add codes. */
enum bigmul_status {
  BIGMUL_OK = 0,
  BIGMUL_ERROR_NULL = 1,      /* a null pointer with a size other than zero */
  BIGMUL_ERROR_OVERLAP = 2,   /* the product overlaps an operand */
  BIGMUL_ERROR_ALGORITHM = 3, /* not one of enum bigmul_algorithm */
  BIGMUL_ERROR_TOO_LARGE = 4, /* a size that no memory could hold */
  BIGMUL_ERROR_KERNEL = 5,    /* BIGMUL_KERNEL names a set that is unknown or that the CPU lacks */
  BIGMUL_ERROR_MEMORY = 6,    /* out of memory */
  BIGMUL_ERROR_SYSTEM = 7,    /* the system refused something other than memory */
  BIGMUL_ERROR_BASE = 8,      /* a base that is not from 2 to 36 */
  BIGMUL_ERROR_DIGITS = 9,    /* text that is not an optional sign and one or more digits */
  BIGMUL_ERROR_SPACE = 10     /* too little room for the product's text */
};

/* Every algorithm is exact at every size; the automatic choice is the fastest. */
enum bigmul_algorithm {
  BIGMUL_ALGORITHM_AUTOMATIC = 0,
  BIGMUL_ALGORITHM_SCHOOLBOOK = 1,
  BIGMUL_ALGORITHM_KARATSUBA = 2,
  BIGMUL_ALGORITHM_FFT = 3,
  BIGMUL_ALGORITHM_NTT = 4
};

/* Writes the a_size + b_size limbs of a * b to `product`, which must overlap neither operand. The
 * operands come in either order, may be empty, may have high zero limbs and may be the same.
 *
 * After BIGMUL_ERROR_MEMORY or BIGMUL_ERROR_SYSTEM the product's limbs are unspecified. Any other
 * error leaves them unchanged. */
BIGMUL_API int bigmul_mul(uint64_t* product, const uint64_t* a, size_t a_size, const uint64_t* b,
                          size_t b_size);

/* Writes the 2 * size limbs of a * a, under the contract of bigmul_mul. */
BIGMUL_API int bigmul_sqr(uint64_t* product, const uint64_t* a, size_t size);

/* The same two by one of enum bigmul_algorithm. */
BIGMUL_API int bigmul_mul_using(uint64_t* product, const uint64_t* a, size_t a_size,
                                const uint64_t* b, size_t b_size, int algorithm);
BIGMUL_API int bigmul_sqr_using(uint64_t* product, const uint64_t* a, size_t size, int algorithm);

/* Writes a * b as text, with a null character after it, and its length to `*length` unless that is
 * null. Each operand is an optional sign and digits of either case, in a base from 2 to 36, and
 * needs no null character. The product is in lower case, with no plus sign or leading zeros.
 *
 * A capacity of a_length + b_length + 1 is always enough. With too little, `*length` is still set.
 * Every error leaves the product unchanged, but for BIGMUL_ERROR_MEMORY and BIGMUL_ERROR_SYSTEM. It
 * may overlap the operands. */
BIGMUL_API int bigmul_mul_text(char* product, size_t capacity, size_t* length, const char* a,
                               size_t a_length, const char* b, size_t b_length, int base);

/* The same by one of enum bigmul_algorithm. */
BIGMUL_API int bigmul_mul_text_using(char* product, size_t capacity, size_t* length, const char* a,
                                     size_t a_length, const char* b, size_t b_length, int base,
                                     int algorithm);

/* Lets each large product use up to `count` threads, and never more than there are cores. The
 * library starts at 1; 0 means every core. A build without threads ignores it. */
BIGMUL_API int bigmul_set_threads(unsigned count);

/* The number of threads that a large product may now use. */
BIGMUL_API unsigned bigmul_thread_count(void);

/* Returns cached tables and scratch memory to the system. What is in use is left alone. */
BIGMUL_API void bigmul_release_memory(void);

/* The strings of the last three are static: do not free them. */

/* A description of any status, known or not. */
BIGMUL_API const char* bigmul_strerror(int status);

/* "portable", "avx2", "avx512f", "avx512" or "neon", and a later release may have more. Null where
 * products give BIGMUL_ERROR_KERNEL. */
BIGMUL_API const char* bigmul_kernel_name(void);

/* The library's version, as "major.minor.patch". */
BIGMUL_API const char* bigmul_version(void);

#ifdef __cplusplus
}
#endif
