target_sources(bigmul PRIVATE
  arithmetic.cpp bits.cpp combinatorics.cpp convert.cpp floating.cpp powers.cpp quotients.cpp roots.cpp
  storage.cpp streams.cpp text.cpp)
