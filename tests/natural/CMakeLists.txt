bigmul_add_suite(natural EVERY_KERNEL UNITY
  division_test.cpp
  logarithm_test.cpp
  newton_test.cpp
  radix_test.cpp
  square_root_test.cpp
)
