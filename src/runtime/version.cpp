#include <bigmul/runtime.hpp>

std::string_view bigmul::version() noexcept { return BIGMUL_VERSION; }
