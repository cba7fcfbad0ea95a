// Counts, sizes and measures as people write them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/byte_count.hpp"

namespace bigmul::cli {

// A whole number such as 1000000, 1,000,000, 1_000_000, 1e6, 2.5e6 or 1M. The suffixes are k, M, G
// (or B) and T, in either case, and are powers of 1000. Throws a UsageError that names `what`.
std::uint64_t parse_count(std::string_view text, const std::string& what);

// Bytes, such as 96M, 1.5G or 4GiB, where the prefixes are powers of 1024. Throws likewise.
std::uint64_t parse_size(std::string_view text, const std::string& what);

// As printf writes it, where `format` takes one double.
std::string format_real(const char* format, double value);

using detail::format_bytes;

}  // namespace bigmul::cli
