/* The C interface, from strict C99. With an argument, it expects BIGMUL_KERNEL to be unusable. */
#include <bigmul/bigmul.h>
#include <gmp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { kMaxSize = 6000, kCanary = 0x5a };

static uint64_t a[kMaxSize];
static uint64_t b[kMaxSize];
static uint64_t product[2 * kMaxSize + 1];
static uint64_t expected[2 * kMaxSize + 1];
static int failures = 0;

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static void expect(int holds, const char* condition, int line) {
  if (holds) return;
  printf("line %d: expected %s\n", line, condition);
  ++failures;
}

static void clear(void) {
  memset(product, kCanary, sizeof product);
  memset(expected, kCanary, sizeof expected);
}

/* Compares past the product's end too, and then wipes the product for the next call. */
static int gives_expected(int status) {
  const int same = memcmp(product, expected, sizeof product) == 0;
  memset(product, kCanary, sizeof product);
  return status == BIGMUL_OK && same;
}

static void test_products(void) {
  for (size_t size = 1; size <= kMaxSize; size += 1 + size / 2) {
    const size_t shorter = 1 + 2 * size / 3;
    clear();
    mpn_mul(expected, a, (mp_size_t)size, b, (mp_size_t)shorter);
    EXPECT(gives_expected(bigmul_mul(product, b, shorter, a, size)));
    for (int algorithm = 0; algorithm <= BIGMUL_ALGORITHM_NTT; ++algorithm) {
      EXPECT(gives_expected(bigmul_mul_using(product, a, size, b, shorter, algorithm)));
    }
    clear();
    mpn_sqr(expected, a, (mp_size_t)size);
    EXPECT(gives_expected(bigmul_sqr(product, a, size)));
    for (int algorithm = 0; algorithm <= BIGMUL_ALGORITHM_NTT; ++algorithm) {
      EXPECT(gives_expected(bigmul_sqr_using(product, a, size, algorithm)));
    }
    bigmul_release_memory();
  }
}

static void test_empty_operands(void) {
  clear();
  EXPECT(bigmul_mul(NULL, NULL, 0, NULL, 0) == BIGMUL_OK);
  EXPECT(bigmul_sqr(NULL, NULL, 0) == BIGMUL_OK);
  memset(expected, 0, 3 * sizeof *expected);
  EXPECT(gives_expected(bigmul_mul(product, NULL, 0, b, 3)));
}

static void test_bad_arguments(void) {
  clear();
  EXPECT(bigmul_mul(NULL, a, 1, b, 0) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_mul(product, NULL, 1, b, 1) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_mul(product, a, 1, NULL, 1) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_sqr(product, NULL, 1) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_mul(product, a, 2, product + 3, 2) == BIGMUL_ERROR_OVERLAP);
  EXPECT(bigmul_sqr(product, product, 500) == BIGMUL_ERROR_OVERLAP);
  EXPECT(bigmul_mul_using(product, a, 1, b, 0, -1) == BIGMUL_ERROR_ALGORITHM);
  EXPECT(bigmul_sqr_using(product, a, 1, BIGMUL_ALGORITHM_NTT + 1) == BIGMUL_ERROR_ALGORITHM);
  EXPECT(bigmul_mul(product, a, 2, b, SIZE_MAX) == BIGMUL_ERROR_TOO_LARGE);
  EXPECT(bigmul_sqr(product, a, SIZE_MAX / 2 + 1) == BIGMUL_ERROR_TOO_LARGE);
  EXPECT(gives_expected(BIGMUL_OK));
}

static void test_text(void) {
  char text[8] = "-99 99";
  size_t length = 0;
  EXPECT(bigmul_mul_text(text, 5, &length, text, 3, text + 4, 2, 10) == BIGMUL_ERROR_SPACE);
  EXPECT(length == 5);
  EXPECT(bigmul_mul_text(NULL, 0, &length, "2", 1, "3", 1, 10) == BIGMUL_ERROR_SPACE);
  EXPECT(length == 1);
  EXPECT(bigmul_mul_text(text, 8, NULL, "2", 1, "3", 1, 37) == BIGMUL_ERROR_BASE);
  EXPECT(bigmul_mul_text(text, 8, NULL, "2", 1, "3", 1, 3) == BIGMUL_ERROR_DIGITS);
  EXPECT(bigmul_mul_text(text, 8, NULL, NULL, 0, "3", 1, 10) == BIGMUL_ERROR_DIGITS);
  EXPECT(bigmul_mul_text(text, 8, NULL, NULL, 1, "3", 1, 10) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_mul_text(NULL, 8, NULL, "2", 1, "3", 1, 10) == BIGMUL_ERROR_NULL);
  EXPECT(bigmul_mul_text(text, 8, NULL, "2", SIZE_MAX, "3", 1, 10) == BIGMUL_ERROR_TOO_LARGE);
  EXPECT(bigmul_mul_text_using(text, 8, NULL, "2", 1, "3", 1, 10, 5) == BIGMUL_ERROR_ALGORITHM);
  EXPECT(strcmp(text, "-99 99") == 0);

  EXPECT(bigmul_mul_text(text, 6, &length, text, 3, text + 4, 2, 10) == BIGMUL_OK);
  EXPECT(length == 5 && strcmp(text, "-9801") == 0);
  EXPECT(bigmul_mul_text_using(text, 8, NULL, "FF", 2, "+0ff", 4, 16, BIGMUL_ALGORITHM_NTT) ==
         BIGMUL_OK);
  EXPECT(strcmp(text, "fe01") == 0);
}

/* The library maps large scratch for itself, so a limit on the address space makes that fail. */
static void test_exhausted_memory(void) {
  enum { kSize = 1 << 18 };
  static uint64_t operand[kSize];
  static uint64_t square[2 * kSize];
  struct rlimit limit;
  operand[kSize - 1] = 3;
  EXPECT(bigmul_sqr(square, operand, kSize) == BIGMUL_OK);
  bigmul_release_memory();
  getrlimit(RLIMIT_AS, &limit);
  const struct rlimit none = {0, limit.rlim_max};
  setrlimit(RLIMIT_AS, &none);
  const int status = bigmul_sqr(square, operand, kSize);
  setrlimit(RLIMIT_AS, &limit);
  EXPECT(status == BIGMUL_ERROR_MEMORY);
  EXPECT(bigmul_sqr(square, operand, kSize) == BIGMUL_OK && square[2 * kSize - 2] == 9);
}

static void test_threads(void) {
  EXPECT(bigmul_thread_count() == 1);
  EXPECT(bigmul_set_threads(2) == BIGMUL_OK && bigmul_thread_count() <= 2);
  test_products();
  EXPECT(bigmul_set_threads(1) == BIGMUL_OK && bigmul_thread_count() == 1);
}

static void test_strings(void) {
  unsigned part = 0;
  char extra = 0;
  EXPECT(sscanf(bigmul_version(), "%u.%u.%u%c", &part, &part, &part, &extra) == 3);
  EXPECT(strstr("portable avx2 avx512f avx512 neon", bigmul_kernel_name()) != NULL);
  EXPECT(strstr(bigmul_strerror(BIGMUL_ERROR_OVERLAP), "overlap") != NULL);
  for (int status = BIGMUL_OK; status <= BIGMUL_ERROR_SPACE; ++status) {
    for (int other = -1; other < status; ++other) {
      EXPECT(strcmp(bigmul_strerror(status), bigmul_strerror(other)) != 0);
    }
  }
}

static void test_bad_kernel(void) {
  clear();
  EXPECT(bigmul_kernel_name() == NULL);
  EXPECT(bigmul_mul(product, a, 2, b, 2) == BIGMUL_ERROR_KERNEL);
  EXPECT(bigmul_mul_text(NULL, 0, NULL, "0", 1, "0", 1, 10) == BIGMUL_ERROR_KERNEL);
  EXPECT(gives_expected(BIGMUL_OK));

  /* GMP still works, even under the accelerator. */
  mpn_mul(expected, a, kMaxSize, b, kMaxSize);
  mpn_zero(product, kMaxSize);
  for (int i = 0; i < kMaxSize; ++i) {
    product[kMaxSize + i] = mpn_addmul_1(product + i, a, kMaxSize, b[i]);
  }
  EXPECT(gives_expected(BIGMUL_OK));
}

int main(int argc, char** argv) {
  (void)argv;
  mpn_random(a, kMaxSize);
  mpn_random2(b, kMaxSize);
  if (argc > 1) {
    test_bad_kernel();
  } else {
    test_products();
    test_empty_operands();
    test_bad_arguments();
    test_text();
    test_exhausted_memory();
    test_threads();
    test_strings();
  }
  return failures != 0;
}
