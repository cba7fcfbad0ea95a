// Operands, from the command line, files and standard input. Every error names the operand and the
// place, and so does the warning on standard error that a doubtful number gets. Wherever a file is
// named, FILE:LABEL picks one of its numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cli/text/numeral.hpp"

namespace bigmul::cli {

using OperandPair = std::pair<Numeral, Numeral>;

// The number in a file of at most `most_bytes`, not yet converted.
Numeral scan_file(std::string_view path, std::optional<int> base, std::size_t most_bytes);

// Each is a literal, "@FILE", or "-" for standard input, in any form that scan_numeral accepts.
// Throws UsageError if both are "-". A literal must outlive the result.
OperandPair read_operands(std::string_view first, std::string_view second, std::optional<int> base);

// Reads two literals, separated by spaces or tabs, from a line of standard input. Nothing if the
// line is blank. The line must outlive the result.
std::optional<OperandPair> parse_operand_line(std::string_view line, std::size_t line_number,
                                              std::optional<int> base);

}  // namespace bigmul::cli
