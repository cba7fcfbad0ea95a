target_sources(bigmul PRIVATE integer.cpp kronecker.cpp modular.cpp word_product.cpp)
