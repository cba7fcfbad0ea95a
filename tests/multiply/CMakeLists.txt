bigmul_add_suite(multiply EVERY_KERNEL multiply_test.cpp transform_test.cpp)
