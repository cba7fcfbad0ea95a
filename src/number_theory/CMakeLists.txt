target_sources(bigmul PRIVATE
  barrett.cpp chinese_remainder.cpp entropy.cpp gcd.cpp lucas.cpp modulus.cpp power.cpp primes.cpp
  ring.cpp sqrt_mod.cpp)
