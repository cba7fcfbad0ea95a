bigmul_add_suite(pi pi_test.cpp)
bigmul_add_suite(series EVERY_KERNEL series_test.cpp)
