#include "cli/commands/mul.hpp"

#include "cli/system/failure.hpp"
#include "cli/system/output.hpp"
#include "cli/text/input.hpp"
#include "cli/text/operand.hpp"

namespace bigmul::cli {
namespace {

void write_product(Output& output, OperandPair operands, const MulOptions& options) {
  const Integer product = multiply(operands.first, operands.second, options.algorithm);
  operands = {};  // the conversion needs the most memory
  output.write_line(product.to_string(options.base.value_or(10)));
}

void multiply_lines(Output& output, const MulOptions& options) {
  Input input;
  while (const std::optional<std::string_view> line = input.read_line()) {
    if (auto operands = parse_operand_line(*line, input.line_number(), options.base)) {
      write_product(output, std::move(*operands), options);
    }
    if (input.may_wait()) output.flush();
  }
}

}  // namespace

void run_mul(const MulOptions& options) {
  if (options.first && !options.second) {
    throw UsageError("mul takes two operands, or none to read lines 'A B' from standard input");
  }
  Output output(options.output);
  if (options.first) {
    write_product(output, read_operands(*options.first, *options.second, options.base), options);
  } else {
    multiply_lines(output, options);
  }
  output.commit();
}

}  // namespace bigmul::cli
