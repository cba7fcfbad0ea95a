bigmul_add_suite(fourier EVERY_KERNEL fourier_test.cpp)
