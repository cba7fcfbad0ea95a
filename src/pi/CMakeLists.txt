target_sources(bigmul PRIVATE
  chudnovsky.cpp common_factor.cpp digits.cpp far_digits.cpp far_series.cpp memory.cpp
  progress.cpp splitting.cpp verify.cpp)
