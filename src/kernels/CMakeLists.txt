# A file for another architecture compiles to nothing, which also suits universal binaries.
target_sources(bigmul PRIVATE
  avx2.cpp avx512.cpp avx512f.cpp dispatch.cpp neon.cpp parallel_linear.cpp portable.cpp
  montgomery/mulx.cpp montgomery/plain.cpp
  schoolbook/mulx.cpp schoolbook/plain.cpp transform/ntt/primes.cpp)
# The smallest products take a dozen cycles, of which a function that straddles a line costs one.
set_source_files_properties(schoolbook/mulx.cpp TARGET_DIRECTORY bigmul
  PROPERTIES COMPILE_OPTIONS -falign-functions=64)
