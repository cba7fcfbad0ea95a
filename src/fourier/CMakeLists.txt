target_sources(bigmul PRIVATE
  bluestein.cpp convolve.cpp cosine.cpp mixed_radix.cpp power_of_two.cpp real_dft.cpp
  transforms.cpp)
