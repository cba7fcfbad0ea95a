target_sources(bigmul PRIVATE
  chudnovsky.cpp common_factor.cpp digits.cpp memory.cpp progress.cpp splitting.cpp verify.cpp)
