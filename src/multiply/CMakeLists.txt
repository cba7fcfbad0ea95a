target_sources(bigmul PRIVATE
  karatsuba.cpp multiply.cpp planner.cpp prepared.cpp schoolbook.cpp wrapped.cpp
  fft/measured_error.cpp fft/plan.cpp fft/product.cpp fft/root_table.cpp
  ntt/halves.cpp ntt/plan.cpp ntt/product.cpp
  transform/convolution.cpp transform/plan.cpp transform/product.cpp transform/tiling.cpp)
