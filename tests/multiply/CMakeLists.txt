bigmul_add_suite(multiply EVERY_KERNEL UNITY
  contract_test.cpp
  fft_test.cpp
  fixed_test.cpp
  multiplier_test.cpp
  multiply_test.cpp
  ntt_test.cpp
  spills_test.cpp
  transform_test.cpp
  wrapped_test.cpp
)
