target_sources(bigmul PRIVATE dispatch.cpp portable.cpp)
