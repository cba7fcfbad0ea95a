find_package(benchmark REQUIRED)
find_package(Boost CONFIG REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(FFTW_LIBRARY fftw3 REQUIRED)
find_library(NTL_LIBRARY ntl REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/OptionalFlint.cmake)

set(BIGMUL_BENCH_OPTIONS "" CACHE STRING "Compiler options for the benchmarks alone")
add_compile_options(${BIGMUL_BENCH_OPTIONS})

# bigmul_add_benchmark(<name> <source>... [LIBRARIES <library>...]) builds <name>_bench against GMP
# and the library's inside. Google Benchmark supplies main unless a source does.
function(bigmul_add_benchmark name)
  cmake_parse_arguments(PARSE_ARGV 1 bench "" "" LIBRARIES)
  add_executable(${name}_bench ${bench_UNPARSED_ARGUMENTS})
  target_include_directories(${name}_bench PRIVATE ${PROJECT_SOURCE_DIR}/bench)
  target_link_libraries(${name}_bench
    PRIVATE bigmul_internal benchmark::benchmark_main ${bench_LIBRARIES} ${GMP_LIBRARY})
endfunction()

bigmul_add_benchmark(critical_path critical_path.cpp)
bigmul_add_benchmark(far_model far_model.cpp)
bigmul_add_benchmark(fft_error fft_error.cpp)
bigmul_add_benchmark(tune tune.cpp)
bigmul_add_benchmark(multiply multiply_bench.cpp table_reporter.cpp
  LIBRARIES Boost::headers optional_flint)
bigmul_add_benchmark(number_theory number_theory_bench.cpp)
bigmul_add_benchmark(factor factor_bench.cpp)
bigmul_add_benchmark(pi pi_bench.cpp)
bigmul_add_benchmark(integer integer_bench.cpp table_reporter.cpp)
bigmul_add_benchmark(text text_bench.cpp table_reporter.cpp)
bigmul_add_benchmark(programs programs_bench.cpp table_reporter.cpp
  LIBRARIES Boost::headers ${GMPXX_LIBRARY})
bigmul_add_benchmark(transform transform_bench.cpp table_reporter.cpp
  LIBRARIES ${FFTW_LIBRARY} ${NTL_LIBRARY})

if(BIGMUL_BUILD_ACCELERATOR)
  bigmul_add_benchmark(accelerator accelerator_bench.cpp table_reporter.cpp
    LIBRARIES ${GMPXX_LIBRARY} ${CMAKE_DL_LIBS})
  add_dependencies(accelerator_bench bigmul_gmp)
  target_compile_definitions(accelerator_bench
    PRIVATE BIGMUL_ACCELERATOR="$<TARGET_FILE:bigmul_gmp>")
endif()
