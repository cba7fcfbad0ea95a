#include "cli/commands/calc/calculator.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>
#include <variant>

#include "cli/commands/calc/guarded.hpp"
#include "cli/commands/calc/notation.hpp"
#include "cli/commands/calc/parser.hpp"
#include "cli/system/failure.hpp"

namespace bigmul::cli::calc {
namespace {

// In base 16, dead_beef can name a variable. Where none has the name, it is a number.
std::optional<Numeral> grouped_hexadecimal(std::string_view name) {
  constexpr std::size_t kLeastGroup = 4;
  const std::size_t last = name.rfind('_');
  if (last == std::string_view::npos || name.size() - last <= kLeastGroup) return std::nullopt;
  try {
    return scan_numeral(name, 16);
  } catch (const NumeralError&) {
    return std::nullopt;
  }
}

// Runs the statements of one line. What they change is kept aside, for the caller to commit.
class Machine {
 public:
  Machine(const Settings& settings, const Variables& variables, SharedValue last_result,
          Context context)
      : settings_(settings),
        variables_(variables),
        last_result_(std::move(last_result)),
        context_(context) {}

  void run(const Statement& statement) {
    try {
      for (const Step& step : statement.steps) {
        if (context_.listener.interrupted()) throw std::runtime_error("interrupted");
        context_.offset = step.offset;
        std::visit([this](const auto& action) { perform(action); }, step.action);
      }
      statement.targets.empty() ? print() : assign(statement.targets);
      stack_.clear();
    } catch (const std::bad_alloc&) {
      throw Error(context_.offset, kOutOfMemory);
    } catch (const std::exception& error) {
      throw Error(context_.offset, error.what());
    }
  }

  Variables& assigned() { return assigned_; }
  SharedValue& last_result() { return last_result_; }
  std::string& printed() { return printed_; }

 private:
  [[nodiscard]] Budget& budget() const { return context_.budget; }

  [[nodiscard]] const Integer* find(std::string_view name) const {
    for (const Variables* const scope : {&assigned_, &variables_}) {
      const auto found = scope->find(name);
      if (found != scope->end()) return found->second.get();
    }
    return nullptr;
  }

  void push(Integer value) {
    budget().admit(value.bit_length());
    budget().spend(cost::pass(guarded::bits(value)));
    stack_.push_back(std::move(value));
  }

  void drop(std::size_t count) {
    for (const Integer& value : Arguments(stack_).last(count)) budget().release(value.bit_length());
    stack_.resize(stack_.size() - count);
  }

  void push_numeral(const Numeral& numeral) {
    const std::string_view digits = numeral.digits;
    const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size());
    const double size = static_cast<double>(digits.size() - zeros) * std::log2(numeral.base);
    budget().expect_result(size);
    budget().spend(cost::pass(64 * static_cast<double>(zeros)) +
                   cost::conversion(size, numeral.base));
    push(numeral.value());
  }

  void perform(const Literal& literal) {
    if (!literal.letter.empty() && find(literal.letter) != nullptr) {
      throw std::invalid_argument(quote(literal.letter) +
                                  " is a variable, so this may be a product; write it with '*', "
                                  "or write the number in plain digits");
    }
    push_numeral(literal.numeral);
  }

  void perform(const File& file) {
    if (!settings_.read_file) throw std::invalid_argument("files cannot be read here");
    push_numeral(settings_.read_file(file.path));
  }

  void perform(const Variable& variable) {
    const std::string_view name = variable.name;
    if (const Integer* const value = find(name)) return push(*value);
    if (name == "ans" || name == "_" || name == "last") {
      if (last_result_ == nullptr) throw std::invalid_argument("there is no result yet");
      return push(*last_result_);
    }
    if (settings_.base == 16) {
      if (const auto numeral = grouped_hexadecimal(name)) return push_numeral(*numeral);
    }
    throw std::invalid_argument(quote(name) + (find_function(name) != nullptr
                                                   ? " needs its arguments, in brackets"
                                                   : " has no value"));
  }

  void perform(const Call& call) {
    const Arguments arguments = Arguments(stack_).last(call.arguments);
    if (const auto* const show = std::get_if<Function::Show>(&call.function->run)) {
      // This is a statement's last step, and its first argument is the result.
      shown_ = (*show)(arguments, context_);
      return drop(call.arguments - 1);
    }
    Values results = std::get<Function::Apply>(call.function->run)(arguments, context_);
    drop(call.arguments);
    for (Integer& result : results) push(std::move(result));
  }

  void perform(const guarded::ModularProduct& product) {
    Integer result = guarded::reduce(product, Arguments(stack_).last(product.operands()), budget());
    drop(product.operands());
    push(std::move(result));
  }

  void print() {
    for (const Integer& value : stack_) {
      // The text takes the number's place in the account.
      budget().release(value.bit_length());
      if (&value != stack_.data()) printed_ += ' ';
      printed_ += shown_ ? *shown_ : paid_digits(value, context_.base, budget());
    }
    printed_ += '\n';
    shown_.reset();
    if (!stack_.empty()) last_result_ = std::make_shared<const Integer>(std::move(stack_.front()));
  }

  void assign(const std::vector<std::string_view>& targets) {
    if (targets.size() != stack_.size()) {
      throw std::invalid_argument(values_for_names(stack_.size(), targets.size()));
    }
    for (std::size_t i = 0; i < targets.size(); ++i) {
      SharedValue& variable = assigned_[std::string(targets[i])];
      if (variable != nullptr) budget().release(variable->bit_length());
      variable = std::make_shared<const Integer>(std::move(stack_[i]));
    }
  }

  const Settings& settings_;
  const Variables& variables_;
  SharedValue last_result_;
  Context context_;
  Values stack_;
  std::optional<std::string> shown_;  // in the place of the one value on the stack
  Variables assigned_;
  std::string printed_;
};

}  // namespace

Calculator::Calculator(Settings settings, const std::mt19937_64& generator)
    : settings_(std::move(settings)), generator_(generator) {}

std::string Calculator::evaluate(std::string_view line, Listener& listener) {
  Budget budget(settings_.limits, variable_bits_);
  Machine machine(settings_, variables_, last_result_,
                  {budget, generator_, listener, settings_.base.value_or(10)});
  for (const Statement& statement :
       parse(line, settings_.base, settings_.limits.max_nesting, listener)) {
    machine.run(statement);
  }

  // Moving nodes allocates nothing, so this cannot stop half-way.
  for (const auto& [name, value] : machine.assigned()) {
    if (const auto old = variables_.extract(name)) variable_bits_ -= old.mapped()->bit_length();
    variable_bits_ += value->bit_length();
  }
  variables_.merge(machine.assigned());
  last_result_ = std::move(machine.last_result());
  return std::move(machine.printed());
}

std::string Calculator::evaluate(std::string_view line) {
  Listener nobody;
  return evaluate(line, nobody);
}

}  // namespace bigmul::cli::calc
