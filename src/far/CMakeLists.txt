target_sources(bigmul PRIVATE
  checkpoint/folder.cpp checkpoint/manifest.cpp job.cpp linear.cpp product/matrix.cpp
  product/matrix_plan.cpp product/pieces.cpp product/product.cpp rope.cpp runner.cpp space.cpp
  store/chunk_files.cpp text/conversion.cpp text/number_file.cpp text/power.cpp text/writer.cpp
  text_product.cpp)
