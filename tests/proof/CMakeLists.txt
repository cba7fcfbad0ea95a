# These compile the kernels' templates over abstract values. Without NDEBUG the kernels' assertions
# are checked too, and nothing is forced inline.
set(abstract_options -UNDEBUG -fno-fast-math -Wno-psabi)

bigmul_add_suite(proof drive.cpp fft_roundings_test.cpp ntt_ranges_test.cpp)
target_compile_options(proof_test PRIVATE ${abstract_options} -Og)
