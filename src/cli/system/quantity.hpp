// Counts, sizes and measures as people write them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bigmul::cli {

// A whole number such as 1000000, 1,000,000, 1_000_000, 1e6, 2.5e6 or 1M. The suffixes are k, M, G
// (or B) and T, in either case, and are powers of 1000. Throws a UsageError that names `what`.
std::uint64_t parse_count(std::string_view text, const std::string& what);

// As printf writes it, where `format` takes one double.
std::string format_real(const char* format, double value);

// Such as "640 B", "1.5 kB" or "23.4 GB".
std::string format_bytes(std::uint64_t bytes);

}  // namespace bigmul::cli
