if(PROJECT_IS_TOP_LEVEL)
  add_compile_options(-Wall -Wextra -Wconversion)
endif()
if(WIN32)
  add_compile_options(-Wno-attributes)  # a DLL has no hidden symbols, and GCC says so for each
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
set_target_properties(bigmul PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_options(bigmul PRIVATE ${bigmul_layout_options})

add_subdirectory(runtime)
add_subdirectory(kernels)
add_subdirectory(multiply)
add_subdirectory(natural)
add_subdirectory(text)
add_subdirectory(integer)
add_subdirectory(far)
add_subdirectory(number_theory)
add_subdirectory(pi)
add_subdirectory(polynomial)
add_subdirectory(fourier)
add_subdirectory(interop)

if(BIGMUL_PRECOMPILE)
  target_compile_options(bigmul PRIVATE ${bigmul_exact_options})
  bigmul_precompile(bigmul)
endif()

# A source's own options come last, after any that a parent project passes down.
get_target_property(sources bigmul SOURCES)
set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS ${bigmul_exact_options})

if(BIGMUL_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
