// The avx512f kernel set, in software.
#include "baseline.hpp"
#include "kernels/avx512f.cpp"
