target_sources(bigmul PRIVATE
  arithmetic.cpp bits.cpp combinatorics.cpp convert.cpp floating.cpp powers.cpp quotients.cpp roots.cpp
  storage.cpp streams.cpp text.cpp)
# A short operation passes through several small functions, which cost more if they straddle lines.
set_source_files_properties(arithmetic.cpp storage.cpp TARGET_DIRECTORY bigmul
  PROPERTIES COMPILE_OPTIONS -falign-functions=64)
