if(PROJECT_IS_TOP_LEVEL)
  add_compile_options(-Wall -Wextra -Wconversion)
endif()
if(BIGMUL_WERROR)
  add_compile_options(-Werror)
endif()

add_library(bigmul)
add_library(bigmul::bigmul ALIAS bigmul)
target_compile_features(bigmul PUBLIC cxx_std_20)
target_include_directories(bigmul
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# The exactness proofs count every rounding, so the compiler may neither add nor remove one.
target_compile_options(bigmul PRIVATE -fno-fast-math -ffp-contract=off)
set_target_properties(bigmul PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

add_subdirectory(runtime)
add_subdirectory(kernels)
add_subdirectory(multiply)
add_subdirectory(integer)
add_subdirectory(number_theory)
add_subdirectory(pi)
add_subdirectory(polynomial)
add_subdirectory(fourier)

if(BIGMUL_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
