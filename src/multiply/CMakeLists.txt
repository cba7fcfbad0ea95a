target_sources(bigmul PRIVATE
  karatsuba.cpp multiply.cpp planner.cpp prepared.cpp schoolbook.cpp wrapped.cpp
  transform/convolution.cpp transform/fft_error.cpp transform/plan.cpp transform/product.cpp
  transform/root_table.cpp)
