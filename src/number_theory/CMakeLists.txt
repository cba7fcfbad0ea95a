target_sources(bigmul PRIVATE
  barrett.cpp chinese_remainder.cpp entropy.cpp euclid.cpp even_ring.cpp gcd.cpp lucas.cpp
  modulus.cpp montgomery.cpp power.cpp primes.cpp ring.cpp sqrt_mod.cpp)
