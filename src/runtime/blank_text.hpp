// Room for digits.
#pragma once

#include <cstddef>
#include <string>

namespace bigmul::detail {

// `size` characters '0'. A long text is on huge pages, and is filled by all the threads.
std::string blank_text(std::size_t size);

}  // namespace bigmul::detail
