target_sources(bigmul PRIVATE c_api.cpp)

if(NOT BIGMUL_BUILD_ACCELERATOR)
  return()
endif()

# It holds its own copy of the library, and needs GMP neither to build nor to load.
add_library(bigmul_gmp MODULE accelerator/loaded_gmp.cpp accelerator/mpn.cpp
  accelerator/mpz.cpp accelerator/mpz_text.cpp accelerator/takeover.cpp)
target_link_libraries(bigmul_gmp PRIVATE bigmul_internal ${CMAKE_DL_LIBS})
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/accelerator/exports.map)
target_link_options(bigmul_gmp PRIVATE "LINKER:--version-script=${exports}")
set_target_properties(bigmul_gmp PROPERTIES
  OUTPUT_NAME bigmul-gmp LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINK_DEPENDS ${exports})

if(BIGMUL_INSTALL)
  install(TARGETS bigmul_gmp LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()
