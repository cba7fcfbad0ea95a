target_sources(bigmul PRIVATE
  classical.cpp groups.cpp multiply_text.cpp plan.cpp product.cpp syntax.cpp)
