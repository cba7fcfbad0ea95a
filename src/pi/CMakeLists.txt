target_sources(bigmul PRIVATE
  chudnovsky.cpp common_factor.cpp denominators.cpp digits.cpp exact_divisor.cpp far_digits.cpp
  far_series.cpp leaf.cpp memory.cpp progress.cpp splitting.cpp verify.cpp)
