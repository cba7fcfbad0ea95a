target_sources(bigmul PRIVATE
  divide/division.cpp divide/long_division.cpp divide/reciprocal.cpp
  divide/repeated_divisor.cpp divide/short_division.cpp
  power.cpp
  radix/from_digits.cpp radix/hexadecimal.cpp radix/power_ladder.cpp radix/to_digits.cpp
  root/newton_root.cpp root/square_root.cpp
  word/limb_divisor.cpp)
