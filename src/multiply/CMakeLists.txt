target_sources(bigmul PRIVATE
  karatsuba.cpp multiply.cpp planner.cpp prepared.cpp schoolbook.cpp wrapped.cpp
  fft/measured_error.cpp fft/root_table.cpp
  transform/convolution.cpp transform/plan.cpp transform/product.cpp)
