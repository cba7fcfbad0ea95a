#include "cli/commands/calc/calculator.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>
#include <variant>

#include "cli/commands/calc/guarded.hpp"
#include "cli/commands/calc/parser.hpp"
#include "cli/system/failure.hpp"

namespace bigmul::cli::calc {
namespace {

// Runs the statements of one line. Assignments are kept aside, for the caller to commit.
class Machine {
 public:
  Machine(const Settings& settings, const Variables& variables, Context context)
      : settings_(settings), variables_(variables), context_(context) {}

  void run(const Statement& statement) {
    std::size_t offset = 0;
    try {
      for (const Step& step : statement.steps) {
        offset = step.offset;
        std::visit([this](const auto& action) { perform(action); }, step.action);
      }
      statement.targets.empty() ? print() : assign(statement.targets);
      stack_.clear();
    } catch (const std::bad_alloc&) {
      throw Error(offset, kOutOfMemory);
    } catch (const std::exception& error) {
      throw Error(offset, error.what());
    }
  }

  Variables& assigned() { return assigned_; }
  std::string& printed() { return printed_; }

 private:
  [[nodiscard]] Budget& budget() const { return context_.budget; }

  void push(Integer value) {
    budget().admit(value.bit_length());
    budget().spend(cost::pass(guarded::bits(value)));
    stack_.push_back(std::move(value));
  }

  void perform(const Numeral& numeral) {
    const std::string_view digits = numeral.digits;
    const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size());
    const double size = static_cast<double>(digits.size() - zeros) * std::log2(numeral.base);
    budget().expect_result(size);
    budget().spend(cost::pass(64 * static_cast<double>(zeros)) +
                   cost::conversion(size, numeral.base));
    push(numeral.value());
  }

  void perform(const File& file) {
    if (!settings_.read_file) throw std::invalid_argument("files cannot be read here");
    perform(settings_.read_file(file.path));
  }

  void perform(const Variable& variable) {
    for (const Variables* const scope : {&std::as_const(assigned_), &variables_}) {
      const auto found = scope->find(variable.name);
      if (found != scope->end()) return push(found->second);
    }
    throw std::invalid_argument(quote(variable.name) + (find_function(variable.name) != nullptr
                                                            ? " needs its arguments, in brackets"
                                                            : " has no value"));
  }

  void perform(const Call& call) {
    const Arguments arguments = Arguments(stack_).last(call.arguments);
    Values results = call.function->apply(arguments, context_);
    for (const Integer& argument : arguments) budget().release(argument.bit_length());
    stack_.resize(stack_.size() - call.arguments);
    for (Integer& result : results) push(std::move(result));
  }

  void print() {
    const int base = settings_.base.value_or(10);
    for (const Integer& value : stack_) {
      budget().spend(cost::conversion(guarded::bits(value), base));
      // The text takes the number's place in the account.
      budget().release(value.bit_length());
      budget().hold(8 * static_cast<std::uint64_t>(guarded::bits(value) / std::log2(base)));
      printed_.append(value.to_string(base)).push_back(&value == &stack_.back() ? '\n' : ' ');
    }
  }

  void assign(const std::vector<std::string_view>& targets) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
      Integer& variable = assigned_[std::string(targets[i])];
      budget().release(variable.bit_length());
      variable = std::move(stack_[i]);
    }
  }

  const Settings& settings_;
  const Variables& variables_;
  Context context_;
  Values stack_;
  Variables assigned_;
  std::string printed_;
};

}  // namespace

Calculator::Calculator(Settings settings, const std::mt19937_64& generator)
    : settings_(std::move(settings)), generator_(generator) {}

std::string Calculator::evaluate(std::string_view line) {
  Budget budget(settings_.limits, variable_bits_);
  Machine machine(settings_, variables_, {budget, generator_});
  for (const Statement& statement : parse(line, settings_.base, settings_.limits.max_nesting)) {
    machine.run(statement);
  }

  // Moving nodes allocates nothing, so this cannot stop half-way.
  for (const auto& [name, value] : machine.assigned()) {
    if (const auto old = variables_.extract(name)) variable_bits_ -= old.mapped().bit_length();
    variable_bits_ += value.bit_length();
  }
  variables_.merge(machine.assigned());
  return std::move(machine.printed());
}

}  // namespace bigmul::cli::calc
