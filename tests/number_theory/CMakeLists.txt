bigmul_add_suite(number_theory EVERY_KERNEL UNITY
  batch_ring_test.cpp
  continued_fraction_test.cpp
  discrete_log_test.cpp
  factor_test.cpp
  gcd_test.cpp
  modular_test.cpp
  order_test.cpp
  perfect_power_test.cpp
  primes_test.cpp
)
