bigmul_add_suite(number_theory EVERY_KERNEL UNITY
  gcd_test.cpp
  modular_test.cpp
  primes_test.cpp
)
