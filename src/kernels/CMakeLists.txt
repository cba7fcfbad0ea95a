# A file for another architecture compiles to nothing, which also suits universal binaries.
target_sources(bigmul PRIVATE
  avx2.cpp avx512.cpp dispatch.cpp neon.cpp portable.cpp
  schoolbook/mulx.cpp schoolbook/plain.cpp transform/primes.cpp)
