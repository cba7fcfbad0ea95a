bigmul_add_suite(pi pi_test.cpp)
