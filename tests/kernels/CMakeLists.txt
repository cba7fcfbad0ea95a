bigmul_add_suite(kernels EVERY_KERNEL UNITY
  float_field_test.cpp
  linear_test.cpp
  parallel_linear_test.cpp
)
