target_sources(bigmul PRIVATE
  barrett.cpp batch_ring.cpp chinese_remainder.cpp continued_fraction.cpp entropy.cpp euclid.cpp
  even_ring.cpp gcd.cpp lucas.cpp modulus.cpp montgomery.cpp order.cpp perfect_power.cpp power.cpp
  primes.cpp ring.cpp search.cpp sqrt_mod.cpp
  factor/elliptic_curves.cpp factor/factor.cpp factor/fermat.cpp factor/pollard.cpp
  logarithm/discrete_log.cpp logarithm/square_root_methods.cpp)
