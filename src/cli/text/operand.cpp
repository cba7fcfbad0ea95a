#include "cli/text/operand.hpp"

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <system_error>
#include <vector>

#include "cli/system/failure.hpp"
#include "cli/text/input.hpp"
#include "cli/text/numeral.hpp"
#include "cli/text/unicode.hpp"

namespace bigmul::cli {
namespace {

// Where a text came from. A literal has no file and no line number.
struct Origin {
  std::string_view operand;
  std::string_view file = {};
  std::size_t first_line = 1;
  std::optional<std::string_view> label = std::nullopt;  // of the number that is wanted
};

constexpr std::string_view kStandardInput = "standard input";

// "first operand, a.txt, line 2, column 5", for the place that follows the text `before`.
std::string describe_place(const Origin& origin, std::string_view before) {
  const auto lines = static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
  std::string place = std::string(origin.operand) + ", ";
  if (!origin.file.empty()) place += std::string(origin.file) + ", ";
  if (!origin.file.empty() || lines != 0) {
    place += "line " + std::to_string(origin.first_line + lines) + ", ";
  }
  if (lines != 0) before.remove_prefix(before.rfind('\n') + 1);
  return place + "column " + std::to_string(count_characters(before) + 1);
}

// `number` is a part of `text`.
Numeral scan(std::string_view text, std::string_view number, std::optional<int> base,
             const Origin& origin) {
  const auto place = [&](std::size_t offset) {
    return describe_place(origin, {text.data(), number.data() + offset}) + ": ";
  };
  try {
    Numeral numeral =
        origin.label ? scan_labelled(number, *origin.label, base) : scan_numeral(number, base);
    if (const Doubt doubt = numeral.doubt; doubt.cause != nullptr) {
      std::fprintf(stderr, "bigmul: warning: %s%s\n", place(doubt.offset).c_str(), doubt.cause);
    }
    return numeral;
  } catch (const SeveralNumbers& error) {
    const bool in_file = !origin.file.empty() && origin.file != kStandardInput;
    const std::string file =
        in_file ? "write @" + std::string(origin.file) : "save the text to a file and write @FILE";
    throw std::invalid_argument(place(error.offset()) + error.what() + "; to pick one, " + file +
                                ":" + error.label());
  } catch (const NumeralError& error) {
    throw std::invalid_argument(place(error.offset()) + error.what());
  }
}

Numeral scan(const SharedText& file, std::optional<int> base, const Origin& origin) {
  Numeral numeral = scan(file.text, file.text, base, origin);
  if (numeral.owner == nullptr) numeral.owner = file.owner;
  return numeral;
}

// A name is FILE:LABEL only if no file has the whole of it.
Numeral scan_named(std::string_view name, std::optional<int> base, std::size_t most_bytes,
                   std::string_view operand) {
  const auto read = [&](const Origin& origin) {
    return scan(Input(std::string(origin.file)).read_all(most_bytes), base, origin);
  };
  try {
    return read({operand, name});
  } catch (const std::system_error& error) {
    const std::size_t colon = name.rfind(':');
    const bool labelled = colon != std::string_view::npos &&
                          name.find_first_of("/\\", colon) == std::string_view::npos;
    if (!labelled || error.code() != std::errc::no_such_file_or_directory) throw;
    return read({operand, name.substr(0, colon), 1, name.substr(colon + 1)});
  }
}

Numeral scan_argument(std::string_view argument, std::optional<int> base, std::string_view name) {
  if (argument != "-" && !argument.starts_with('@')) return scan(argument, argument, base, {name});
  try {
    if (argument == "-") return scan(Input().read_all(), base, {name, kStandardInput});
    return scan_named(argument.substr(1), base, std::string::npos, name);
  } catch (const std::system_error& error) {
    throw std::runtime_error(std::string(name) + ": " + error.what());
  }
}

// Up to three, which is enough to tell that there are too many.
std::vector<std::string_view> split_fields(std::string_view line) {
  std::vector<std::string_view> fields;
  while (!(line = trim_padding(line)).empty()) {
    fields.push_back(line.substr(0, std::min(line.find(' '), line.find('\t'))));
    line.remove_prefix(fields.back().size());
    if (fields.size() > 2) break;
  }
  return fields;
}

// Reads the commonest kind of line in one pass: two plain numbers with one space or tab between.
std::optional<OperandPair> plain_pair(std::string_view line, std::optional<int> base) {
  const std::optional<Numeral> first = plain_prefix(line, base);
  if (!first) return std::nullopt;
  line.remove_prefix(first->length());
  if (!line.starts_with(' ') && !line.starts_with('\t')) return std::nullopt;
  const std::optional<Numeral> second = plain_prefix(line.substr(1), base);
  if (!second || second->length() + 1 != line.size()) return std::nullopt;
  return OperandPair{*first, *second};
}

}  // namespace

Numeral scan_file(std::string_view path, std::optional<int> base, std::size_t most_bytes) {
  return scan_named(path, base, most_bytes, "operand");
}

OperandPair read_operands(std::string_view first, std::string_view second,
                          std::optional<int> base) {
  if (first == "-" && second == "-") {
    throw UsageError("only one operand can come from standard input");
  }
  return {scan_argument(first, base, "first operand"),
          scan_argument(second, base, "second operand")};
}

std::optional<OperandPair> parse_operand_line(std::string_view line, std::size_t line_number,
                                              std::optional<int> base) {
  if (auto pair = plain_pair(line, base)) return pair;
  const std::vector<std::string_view> fields = split_fields(line);
  if (fields.empty()) return std::nullopt;
  if (fields.size() != 2) {
    throw std::invalid_argument("standard input, line " + std::to_string(line_number) +
                                ": expected two numbers separated by a space, but found " +
                                (fields.size() == 1 ? "one" : "more"));
  }
  const auto read = [&](std::string_view field, std::string_view name) {
    return scan(line, field, base, {name, kStandardInput, line_number});
  };
  return OperandPair{read(fields[0], "first operand"), read(fields[1], "second operand")};
}

}  // namespace bigmul::cli
