target_sources(bigmul PRIVATE
  complex_dft.cpp convolve.cpp cosine.cpp power_of_two.cpp real_dft.cpp transforms.cpp)
