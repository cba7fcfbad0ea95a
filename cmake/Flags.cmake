# What the library does about the flags that a parent project or a packager passes down.

if(MSVC)
  message(FATAL_ERROR "bigmul needs the vector extensions and inline assembly of GCC or Clang. "
                      "MSVC is not supported: on Windows, use MinGW-w64.")
endif()

# The exactness proofs count every rounding, so the compiler may neither add nor remove one, nor
# compute in another precision. These go last on each source of the library.
set(bigmul_exact_options -fno-fast-math -ffp-contract=off)
include(CheckCXXCompilerFlag)
set(CMAKE_REQUIRED_QUIET ON)
foreach(option -mfpmath=sse -fno-single-precision-constant)
  string(MAKE_C_IDENTIFIER "BIGMUL_HAS${option}" known)
  check_cxx_compiler_flag("-Werror ${option}" ${known})
  if(${known})
    list(APPEND bigmul_exact_options ${option})
  endif()
endforeach()

# Intel's cores from Skylake to Comet Lake decode a jump anew each time if it touches a 32-byte
# boundary. Padding keeps jumps off those, which there gains up to a seventh on small products.
set(bigmul_layout_options)
foreach(option -Wa,-mbranches-within-32B-boundaries -mbranches-within-32B-boundaries)
  string(MAKE_C_IDENTIFIER "BIGMUL_HAS${option}" known)
  check_cxx_compiler_flag("-Werror ${option}" ${known})
  if(${known})
    set(bigmul_layout_options ${option})
    break()
  endif()
endforeach()
unset(CMAKE_REQUIRED_QUIET)

# On Windows, GCC cannot align the stack beyond 16 bytes, yet spills wider vectors with moves that
# need it (GCC bug 54412). The assembler turns those into unaligned moves, which cost no more.
if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND bigmul_exact_options -Wa,-muse-unaligned-vector-move)
endif()

# On a link, some flags add start-up code that changes the floating-point modes of the whole
# process, and no later flag takes it out again. They are dropped for this directory and below.
function(bigmul_drop_startup_flags variable)
  set(flags "${${variable}}")
  string(REGEX REPLACE "-mpc(32|64|80)|-mdaz-ftz|-ffast-math|-funsafe-math-optimizations" ""
         flags "${flags}")
  string(REPLACE -Ofast -O3 flags "${flags}")
  set(${variable} "${flags}" PARENT_SCOPE)
endfunction()

foreach(kind CXX SHARED_LINKER MODULE_LINKER)
  bigmul_drop_startup_flags(CMAKE_${kind}_FLAGS)
  foreach(type IN LISTS CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES)
    string(TOUPPER ${type} type)
    bigmul_drop_startup_flags(CMAKE_${kind}_FLAGS_${type})
  endforeach()
endforeach()
get_directory_property(link_options LINK_OPTIONS)
bigmul_drop_startup_flags(link_options)
set_directory_properties(PROPERTIES LINK_OPTIONS "${link_options}")

# Unoptimised, the kernels are many times slower than GMP. So without a build type the library gets
# the flags of a release. The parent's own flags follow them, and an -O among those still decides.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  message(STATUS "bigmul: no build type is set, so the library is optimised as for Release")
  string(PREPEND CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS_RELEASE} ")
  bigmul_drop_startup_flags(CMAKE_CXX_FLAGS)
endif()
