find_package(Boost 1.74 CONFIG REQUIRED)
if(Boost_VERSION VERSION_LESS 1.80)  # it would use std::unary_function, which libc++ has removed
  target_compile_definitions(Boost::headers INTERFACE BOOST_NO_CXX98_FUNCTION_BASE)
endif()
bigmul_add_suite(boost boost_test.cpp)
target_link_libraries(boost_test PRIVATE Boost::headers)

enable_language(C)
add_executable(c_api_test c_api_test.c)
set_target_properties(c_api_test PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE CXX)
target_compile_options(c_api_test PRIVATE -Wall -Wextra -Wconversion -pedantic-errors)
target_link_libraries(c_api_test PRIVATE bigmul::bigmul ${GMP_LIBRARY})
add_test(NAME c_api COMMAND c_api_test)
add_test(NAME c_api.bad_kernel COMMAND c_api_test bad_kernel)
set_tests_properties(c_api.bad_kernel PROPERTIES ENVIRONMENT BIGMUL_KERNEL=abacus)

if(BIGMUL_BUILD_ACCELERATOR)
  bigmul_add_suite(accelerator EVERY_KERNEL UNITY accelerator_test.cpp mpz_test.cpp)
  add_dependencies(accelerator_test bigmul_gmp)
  # The accelerator has its own name for GMP's structure, which Clang takes for another type.
  target_compile_options(accelerator_test PRIVATE $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)
  target_link_libraries(accelerator_test PRIVATE ${CMAKE_DL_LIBS})
  target_compile_definitions(accelerator_test
    PRIVATE BIGMUL_ACCELERATOR="$<TARGET_FILE:bigmul_gmp>")

  # AddressSanitizer objects to anything loaded ahead of it, unless told not to.
  set(preload LD_PRELOAD=$<TARGET_FILE:bigmul_gmp> ASAN_OPTIONS=verify_asan_link_order=0)
  add_test(NAME accelerator.preloaded COMMAND accelerator_test --gtest_filter=Host.*)
  set_tests_properties(accelerator.preloaded PROPERTIES
    ENVIRONMENT "${preload};BIGMUL_GMP_THREADS=0")
  # A GMP program whose every product the accelerator must hand back.
  add_test(NAME accelerator.bad_kernel COMMAND c_api_test bad_kernel)
  set_tests_properties(accelerator.bad_kernel PROPERTIES
    ENVIRONMENT "${preload};BIGMUL_KERNEL=abacus")
endif()
