#include "cli/commands/mul.hpp"

#include "cli/system/failure.hpp"
#include "cli/system/os.hpp"
#include "cli/system/output.hpp"
#include "cli/system/phase_display.hpp"
#include "cli/text/input.hpp"
#include "text/product.hpp"

namespace bigmul::cli {
namespace {

// From this many digits in all, a product may take long enough to want a display.
constexpr std::size_t kLongProductDigits = 10'000'000;

void write_binary_product(Output& output, OperandPair operands, int base, Algorithm algorithm,
                          PhaseDisplay& display) {
  display.show("converting", 0);
  Integer a = std::exchange(operands.first, {}).value();
  Integer b = std::exchange(operands.second, {}).value();
  display.show("multiplying", 0);
  const Integer product = multiply(a, b, algorithm);
  a = Integer();  // the last conversion needs the most memory
  b = Integer();
  display.show("converting", 0);
  const std::string text = product.to_string(base);
  display.start_unseen("output");
  output.write_line(text);
}

// `lines` holds the operands' text, unless it is null.
void write_text_product(Output& output, OperandPair operands, int base, Algorithm algorithm,
                        PhaseDisplay& display, Input* lines) {
  for (Numeral* const operand : {&operands.first, &operands.second}) {
    if (operand->base == base) continue;
    display.show("converting", 0);
    *operand = operand->in_base(base);
  }
  display.show("multiplying", 0);
  detail::TextProduct::Hooks hooks;
  if (display.is_visible())
    hooks.progress = [&](double done) { display.show("multiplying", done); };
  hooks.operands_read = [&operands, lines] {
    operands = {};
    if (lines != nullptr) lines->drop_line();
  };
  const auto& [a, b] = operands;
  const detail::TextProduct product({a.negative, a.digits}, {b.negative, b.digits},
                                    static_cast<unsigned>(base), algorithm, hooks);
  display.start_unseen("output");  // which may go to the same terminal
  for (std::size_t done = 0; done < product.size();) {
    const std::size_t end = product.piece_end(done, Output::kBufferBytes);
    output.write(end - done, [&](std::span<char> text) { product.write(text, done); });
    done = end;
  }
  output.write("\n");
}

void write_product(Output& output, OperandPair operands, const MulOptions& options,
                   Input* lines = nullptr) {
  const int base = options.base.value_or(10);
  const bool is_long = operands.first.length() + operands.second.length() >= kLongProductDigits;
  PhaseDisplay display(is_long && os::is_terminal(os::kStandardError));
  if (is_binary_product(operands, base)) {
    write_binary_product(output, std::move(operands), base, options.algorithm, display);
  } else {
    write_text_product(output, std::move(operands), base, options.algorithm, display, lines);
  }
  if (is_long) output.flush();  // before the next product's display
}

void multiply_lines(Output& output, const MulOptions& options) {
  Input input;
  while (const std::optional<std::string_view> line = input.read_line()) {
    if (auto operands = parse_operand_line(*line, input.line_number(), options.base)) {
      write_product(output, std::move(*operands), options, &input);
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
    try {
      write_product(output, read_operands(*options.first, *options.second, options.base), options);
    } catch (const std::bad_alloc&) {
      throw std::runtime_error(std::string(kOutOfMemory) + kBeyondMemoryHint);
    }
  } else {
    multiply_lines(output, options);
  }
  output.commit();
}

}  // namespace bigmul::cli
