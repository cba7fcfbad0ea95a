target_sources(bigmul PRIVATE multiply.cpp)
