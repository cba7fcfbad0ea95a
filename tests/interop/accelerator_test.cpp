// The Accelerator tests open libbigmul-gmp.so privately and compare its functions with GMP's. The
// Host tests are an ordinary GMP program, which CTest runs both with and without LD_PRELOAD.
#include <dlfcn.h>
#include <gmp.h>
#include <gtest/gtest.h>
#include <sys/mman.h>

#include <bigmul/number_theory.hpp>
#include <cstdlib>
#include <stdexcept>

#include "interop/accelerated.hpp"
#include "support/integers.hpp"
#include "support/products.hpp"

// These are missing from gmp.h.
extern "C" {
void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t);
}

namespace {
bool refusing_memory = false;
long refusals = 0;
}  // namespace

// Replaces mmap, the source of the accelerator's large scratch. GMP's comes from malloc, which does
// not call it by name. ThreadSanitizer does, before it is ready for instrumented code or a guarded
// static.
void* refusable_mmap(void* address, std::size_t bytes, int protection, int flags, int file,
                     off_t offset) noexcept asm("mmap");
[[gnu::no_sanitize_thread]] void* refusable_mmap(void* address, std::size_t bytes, int protection,
                                                 int flags, int file, off_t offset) noexcept {
  auto* const original = reinterpret_cast<decltype(&mmap)>(dlsym(RTLD_NEXT, "mmap"));
  if (!refusing_memory) return original(address, bytes, protection, flags, file, offset);
  ++refusals;
  return MAP_FAILED;
}

namespace bigmul::test {
namespace {

constexpr Limb kCanary = 0xdead'beef;

// Runs call(function, result) on GMP's function and on the accelerator's, with `size` limbs of room
// and a canary past them.
template <class Function, class Call>
testing::AssertionResult matches(Function* original, const char* symbol, std::size_t size,
                                 const Call& call, bool with_memory = true) {
  LimbVector expected(size + 1, kCanary);
  LimbVector actual = expected;
  call(original, expected.data());
  Function* const ours = accelerated<Function>(symbol);
  refusing_memory = !with_memory;
  call(ours, actual.data());
  refusing_memory = false;
  return same_limbs(actual, expected) << " in " << symbol;
}

void expect_whole_products(const LimbVector& a, const LimbVector& b, bool with_memory = true) {
  const mp_size_t m = std::ssize(a);
  const mp_size_t n = std::ssize(b);
  const auto mul = [&](auto* function, Limb* product) {
    const Limb top = function(product, a.data(), m, b.data(), n);
    EXPECT_EQ(top, product[m + n - 1]);
  };
  const auto mul_n = [&](auto* function, Limb* product) {
    function(product, a.data(), b.data(), n);
  };
  const auto sqr = [&](auto* function, Limb* product) { function(product, b.data(), n); };
  EXPECT_TRUE(matches(mpn_mul, "__gmpn_mul", a.size() + b.size(), mul, with_memory));
  EXPECT_TRUE(matches(mpn_mul_n, "__gmpn_mul_n", 2 * b.size(), mul_n, with_memory));
  EXPECT_TRUE(matches(mpn_sqr, "__gmpn_sqr", 2 * b.size(), sqr, with_memory));
}

// The limbs must be the same, not merely congruent.
void expect_wrapped_products(mp_size_t size, const LimbVector& a, const LimbVector& b,
                             bool with_memory = true) {
  const auto room = static_cast<std::size_t>(size);
  LimbVector scratch(2 * room + 4);
  const auto mul = [&](auto* function, Limb* result) {
    function(result, size, a.data(), std::ssize(a), b.data(), std::ssize(b), scratch.data());
  };
  const auto sqr = [&](auto* function, Limb* result) {
    function(result, size, a.data(), std::ssize(a), scratch.data());
  };
  EXPECT_TRUE(matches(__gmpn_mulmod_bnm1, "__gmpn_mulmod_bnm1", room, mul, with_memory));
  EXPECT_TRUE(matches(__gmpn_sqrmod_bnm1, "__gmpn_sqrmod_bnm1", room, sqr, with_memory));
}

TEST(Accelerator, WholeProductsAtSizesOnBothSidesOfTheTakeover) {
  Random random(1);
  for (std::size_t size = 1; size < 4000; size += 1 + size / 6) {
    expect_whole_products(random_limbs(random, size + random() % (3 * size)),
                          runs_of_bits(random, size));
    expect_whole_products(all_ones(size), all_ones(size));
  }
}

TEST(Accelerator, WrappedProductsKeepGmpsTwoFormsOfZero) {
  Random random(2);
  for (mp_size_t least = 1; least < 6000; least += 1 + least / 2) {
    const mp_size_t size = __gmpn_mulmod_bnm1_next_size(least);
    const auto full = static_cast<std::size_t>(size);
    for (const std::size_t a_size : {full, full / 2 + 1}) {
      for (const std::size_t b_size : {a_size, a_size / 2 + 1}) {
        SCOPED_TRACE(testing::Message() << a_size << " by " << b_size << " wrapped at " << size);
        expect_wrapped_products(size, random_limbs(random, a_size), runs_of_bits(random, b_size));
        expect_wrapped_products(size, all_ones(a_size), random_limbs(random, b_size));
        expect_wrapped_products(size, LimbVector(a_size), all_ones(b_size));
      }
    }
  }
}

TEST(Accelerator, HandsBackToGmpWhenMemoryRunsOut) {
  Random random(3);
  // Larger than in the other tests, so that no idle scratch will do.
  const LimbVector a = random_limbs(random, 30'000);
  const LimbVector b = random_limbs(random, 25'000);
  expect_whole_products(a, b, false);
  expect_wrapped_products(__gmpn_mulmod_bnm1_next_size(30'000), a, b, false);
  EXPECT_GE(refusals, 5);

  const Integer x = Integer::from_limbs(a);
  Mpz in_place(x);
  Mpz aside;
  refusals = 0;
  refusing_memory = true;
  accelerated<decltype(mpz_mul)>("__gmpz_mul")(aside, in_place, in_place);
  accelerated<decltype(mpz_mul)>("__gmpz_mul")(in_place, in_place, in_place);
  refusing_memory = false;
  EXPECT_GE(refusals, 2);
  EXPECT_TRUE(aside.integer() == x * x && in_place.integer() == x * x);
}

TEST(Accelerator, KeepsItsCopyOfTheLibraryToItself) {
  EXPECT_THROW(accelerated<void()>("_ZN6bigmul14release_memoryEv"), std::runtime_error);
}

bool is_preloaded() {
  const char* const preload = std::getenv("LD_PRELOAD");  // NOLINT(concurrency-mt-unsafe)
  return preload != nullptr && std::string_view(preload) == BIGMUL_ACCELERATOR;
}

// GMP's definition, even while the accelerator hides it.
template <class Function>
Function* unhidden(const char* symbol) {
  Dl_info gmp{};
  dladdr(dlsym(RTLD_NEXT, "__gmpn_add_n"), &gmp);
  return reinterpret_cast<Function*>(dlsym(dlopen(gmp.dli_fname, RTLD_LAZY | RTLD_NOLOAD), symbol));
}

#define GMPS_OWN(function) unhidden<decltype(function)>(SYMBOL_OF(function))

// Each of these calls some of the accelerator's functions, often on temporaries that cannot grow.
TEST(Host, GmpsOwnAlgorithmsStayRight) {
  if (!is_preloaded()) GTEST_SKIP() << "GMP alone is not under test";
  Random random(4);
  for (const std::size_t size : {3U, 40U, 300U, 2500U, 8000U}) {
    const Integer a = random_positive(random, size);
    const Integer b = random_positive(random, size + size / 3);
    const Integer product = a * b;
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_mul), a, b) == product);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_pow_ui), a, 3UL) == a * a * a);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_tdiv_q), product + a - 1, a) == b);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_tdiv_r), product + a - 1, a) == a - 1);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_divexact), product, b) == a);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_sqrt), b * b - 1) == b - 1);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_gcd), product, product + a) == a);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_gcd), a, b) == gcd(a, b));
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_powm), a, Integer(1'000'003), b | 1) ==
                pow_mod(a, 1'000'003, b | 1));
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_fdiv_q), 1 - product, a) == -b);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_lcm), a, b) == lcm(a, b));
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_invert), a, product + 1) == product + 1 - b);
    const std::string digits = product.to_string();
    std::string printed(digits.size() + 2, '\0');
    EXPECT_TRUE(GMPS_OWN(mpz_get_str)(printed.data(), 10, Mpz(product)) == digits);
    EXPECT_TRUE(gmp(GMPS_OWN(mpz_set_str), digits.c_str(), 10) == product);
  }
}

// GMP's own large product asks its allocator for scratch, and bigmul's does not.
TEST(Host, LargeProductsLeaveGmpJustWhenTheAcceleratorIsPreloaded) {
  static int allocations = 0;
  const LimbVector a = all_ones(20'000);
  mp_set_memory_functions([](std::size_t bytes) { return ++allocations, std::malloc(bytes); },
                          nullptr, nullptr);
  const LimbVector product = gmp_product(a, a);
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  EXPECT_EQ(allocations == 0, is_preloaded());
  EXPECT_EQ(&mpz_powm != GMPS_OWN(mpz_powm), is_preloaded());
  EXPECT_EQ(product.front(), 1U);
}

}  // namespace
}  // namespace bigmul::test
