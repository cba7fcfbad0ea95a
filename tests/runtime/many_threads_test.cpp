// Work that is planned for many threads, and run on as many, however few cores there are.
#include <oneapi/tbb/global_control.h>

#include <bigmul/fourier.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/polynomial.hpp>
#include <bigmul/runtime.hpp>
#include <bigmul/text.hpp>

#include <atomic>
#include <condition_variable>
#include <cstring>
#include <mutex>
#include <thread>

#include "multiply/ntt/halves.hpp"
#include "runtime/threads.hpp"
#include "support/integers.hpp"
#include "support/products.hpp"

namespace bigmul::test {

constexpr std::array kThreadCounts = {3U, 8U, 64U};

// The linker puts this in the place of detail::core_count.
extern "C" unsigned __wrap__ZN6bigmul6detail10core_countEv() { return kThreadCounts.back(); }

namespace {

class ManyThreads : public testing::Test {
 protected:
  template <class Check>
  static void on_each_count(const Check& check) {
    for (const unsigned count : kThreadCounts) {
      SCOPED_TRACE(testing::Message() << count << " threads");
      set_threads(count);
      check();
      ASSERT_EQ(thread_count(), count);
    }
    set_threads(1);
  }

  template <class Compute>
  static void expect_same_as_on_one(const Compute& compute) {
    const auto expected = compute();
    on_each_count([&] { EXPECT_TRUE(compute() == expected); });
  }

  Random random{1};

 private:
  tbb::global_control limit_{tbb::global_control::max_allowed_parallelism, kThreadCounts.back()};
};

// Each task waits until every thread has one. The deadline only turns a hang into a failure.
TEST_F(ManyThreads, AllRunAtOnce) {
  on_each_count([] {
    const auto deadline = std::chrono::system_clock::now() + std::chrono::minutes(10);
    std::mutex mutex;
    std::condition_variable arrival;
    unsigned running = 0;
    unsigned most = 0;
    detail::parallel_for(true, 64 * thread_count(), [&](std::size_t /*task*/) {
      std::unique_lock lock(mutex);
      most = std::max(most, ++running);
      if (most == thread_count()) arrival.notify_all();
      arrival.wait_until(lock, deadline, [&] { return most >= thread_count(); });
      --running;
    });
    EXPECT_EQ(most, thread_count());
  });
}

// From the first sizes that fork, with fewer rows than threads, to those where the primes take
// turns; and lopsided ones, which fork over chunks.
TEST_F(ManyThreads, Products) {
  const std::tuple<Algorithm, std::size_t, std::size_t> cases[] = {
      {Algorithm::fft, 13'000, 13'000},    {Algorithm::fft, 31'000, 22'000},
      {Algorithm::fft, 70'000, 70'000},    {Algorithm::ntt, 20'000, 19'000},
      {Algorithm::ntt, 45'000, 45'000},    {Algorithm::ntt, 780'000, 760'000},
      {Algorithm::automatic, 100'000, 30}, {Algorithm::automatic, 150'000, 700}};
  for (const auto& sizes : cases) {
    const Algorithm algorithm = std::get<0>(sizes);
    const LimbVector a = runs_of_bits(random, std::get<1>(sizes));
    const LimbVector other = random_limbs(random, std::get<2>(sizes));
    const LimbVector& b = a.size() == other.size() ? a : other;
    const LimbVector expected = gmp_product(a, b);
    on_each_count([&] {
      LimbVector product(expected.size(), 0xdead'beef);
      multiply(product, a, b, algorithm);
      EXPECT_TRUE(same_limbs(product, expected)) << a.size() << " by " << b.size();
    });
  }
}

// The planner only halves products that are far longer.
TEST_F(ManyThreads, ProductsInHalves) {
  using namespace detail;
  const LimbVector a = runs_of_bits(random, 110'000);
  const LimbVector b = random_limbs(random, 70'000);
  const LimbVector expected = gmp_product(a, b);
  const PlanRequest request{Transform::ntt, Digits::typical, 2 * a.size(), 2 * b.size()};
  const Plan plan = plan_wrapped(request, expected.size() + 1).value();
  ASSERT_TRUE(can_halve(plan, a.size(), b.size()));
  on_each_count([&] {
    LimbVector product(expected.size(), 0xdead'beef);
    convolve_in_halves(plan, product, a, b);
    EXPECT_TRUE(same_limbs(product, expected));
  });
}

TEST_F(ManyThreads, PreparedProducts) {
  const LimbVector a = all_ones(30'000);
  const LimbVector b = random_limbs(random, 25'000);
  const LimbVector expected = gmp_product(a, b);
  on_each_count([&] {
    LimbVector product(expected.size());
    Multiplier(b, a.size()).multiply(product, a);
    EXPECT_TRUE(same_limbs(product, expected));
  });
}

TEST_F(ManyThreads, Conversion) {
  for (const int base : {10, 7}) {
    const Integer value = random_positive(random, base == 10 ? 30'000 : 7000);
    std::string expected(mpz_sizeinbase(Mpz(value), base) + 2, '\0');
    expected.resize(std::strlen(mpz_get_str(expected.data(), base, Mpz(value))));
    on_each_count([&] {
      EXPECT_TRUE(value.to_string(base) == expected) << base;
      EXPECT_TRUE(Integer::parse(expected, base) == value) << base;
    });
  }
}

TEST_F(ManyThreads, ProductsOfText) {
  const Integer a = random_positive(random, 25'000);
  const std::string a_text = a.to_string();
  for (const std::size_t size : {20'000U, 300U}) {
    const Integer b = random_positive(random, size);
    const std::string b_text = b.to_string();
    const std::string expected = gmp(mpz_mul, a, b).to_string();
    on_each_count([&] {
      for (const Algorithm algorithm : {Algorithm::fft, Algorithm::ntt}) {
        EXPECT_TRUE(multiply_text(a_text, b_text, 10, algorithm) == expected) << size;
      }
    });
  }
}

TEST_F(ManyThreads, Pi) {
  for (const std::size_t digits : {20'000U, 300'000U}) {
    expect_same_as_on_one([&] { return pi_digits(digits, {.verify = true}); });
  }
}

TEST_F(ManyThreads, PolynomialsModuloAWord) {
  const LimbVector a = random_limbs(random, 30'000);
  const LimbVector b = random_limbs(random, 25'000);
  expect_same_as_on_one([&] { return poly::multiply_mod(a, b, ~Limb{58}); });
}

TEST_F(ManyThreads, FourierTransforms) {
  for (const std::size_t size : {1U << 17, 3U * 5 * 7 << 10}) {
    std::vector<std::complex<double>> signal(size);
    for (auto& point : signal) point = static_cast<double>(random() % 1000);
    expect_same_as_on_one([&] {
      auto spectrum = signal;
      fourier::fft(spectrum);
      return spectrum;
    });
  }
}

// The library declares its forks and joins to ThreadSanitizer. That must not hide this race, which
// only a build with the sanitizer runs. The writes take turns, by an order that the sanitizer does
// not count, since it can miss two that come at the same instant.
TEST_F(ManyThreads, DISABLED_PlantedRace) {
  set_threads(2);
  std::atomic<std::size_t> turn = 0;
  std::size_t last = 0;
  detail::parallel_for(true, 2, [&](std::size_t task) {
    while (turn.load(std::memory_order_relaxed) < task) std::this_thread::yield();
    last = task;
    turn.fetch_add(1, std::memory_order_relaxed);
    while (turn.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
  });
  EXPECT_LT(last, 2U);
}

}  // namespace
}  // namespace bigmul::test
