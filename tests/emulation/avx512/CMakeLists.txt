# With BIGMUL_SOFT_AVX512, these files replace the AVX-512 sets and the detection of the CPU. No other
# file changes, so switching a build over only compiles them and links again.
add_library(soft_avx512 OBJECT EXCLUDE_FROM_ALL cpu.cpp float_kernels.cpp kernels.cpp)
target_compile_features(soft_avx512 PRIVATE cxx_std_20)
target_include_directories(soft_avx512
  PRIVATE include ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
# Without NDEBUG nothing is forced inline, which with these intrinsics would take minutes.
target_compile_options(soft_avx512 PRIVATE -O1 -UNDEBUG ${bigmul_exact_options} -Wno-psabi)
set_target_properties(soft_avx512 PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

if(BIGMUL_SOFT_AVX512)
  get_target_property(sources bigmul SOURCES)
  list(FILTER sources EXCLUDE REGEX "/src/(kernels/avx512f?|runtime/cpu)\\.cpp$")
  set_property(TARGET bigmul PROPERTY SOURCES ${sources} $<TARGET_OBJECTS:soft_avx512>)
endif()
