target_sources(bigmul PRIVATE
  arithmetic.cpp bits.cpp combinatorics.cpp convert.cpp division.cpp from_digits.cpp
  limb_divisor.cpp long_division.cpp newton.cpp power_ladder.cpp powers.cpp quotients.cpp
  roots.cpp square_root.cpp storage.cpp streams.cpp text.cpp to_digits.cpp)
