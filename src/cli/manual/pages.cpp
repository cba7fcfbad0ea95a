#include "cli/manual/pages.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <string_view>

#include "cli/manual/completion.hpp"
#include "cli/system/failure.hpp"

namespace bigmul::cli::manual {
namespace {

std::string synopsis(const Command& command, const std::string& parent) {
  std::string text = (parent.empty() ? "" : parent + ' ') + command.name + " [OPTIONS]";
  for (const Operand& operand : command.operands) {
    text += operand.required ? ' ' + operand.name : " [" + operand.name + ']';
  }
  return command.commands.empty() ? text : text + " COMMAND";
}

std::string spelling(const Option& option) {
  return (option.letter.empty() ? "" : '-' + option.letter + ", ") + "--" + option.name +
         (option.value.empty() ? "" : ' ' + option.value);
}

// A term, and beside it its meaning, wrapped to the width of a terminal.
std::string help_row(const std::string& term, std::string_view meaning) {
  constexpr std::size_t kIndent = 22;
  constexpr std::size_t kWidth = 80 - kIndent;
  std::string row = "  " + term + "  ";
  row.resize(std::max(row.size(), kIndent), ' ');
  while (meaning.size() > kWidth) {
    const std::size_t space = meaning.rfind(' ', kWidth);
    if (space == std::string_view::npos) break;
    row.append(meaning.substr(0, space)).append("\n").append(kIndent, ' ');
    meaning.remove_prefix(space + 1);
  }
  return row.append(meaning).append("\n");
}

// Lines of roff that print `text` as it is, so that an example can be pasted into a shell.
std::string roff(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    switch (character) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '^':
        escaped += "\\(ha";
        break;
      default:
        if (character == '.' && (escaped.empty() || escaped.back() == '\n')) escaped += "\\&";
        escaped += character;
    }
  }
  return escaped + '\n';
}

std::string roff_row(std::string_view term, std::string_view meaning) {
  return ".TP\n.B " + roff(term) + roff(meaning);
}

std::string roff_details(const Command& command) {
  std::string text;
  for (const Operand& operand : command.operands) text += roff_row(operand.name, operand.help);
  for (const Option& option : command.options) text += roff_row(spelling(option), option.help);
  return text + ".PP\n.nf\n" + roff(command.footer) + ".fi\n";
}

std::string manual_page(const Command& program) {
  std::string page = ".TH BIGMUL 1 \"\" \"bigmul " + std::string(version()) + "\"\n.SH NAME\n" +
                     roff(program.name + " - " + program.summary) + ".SH SYNOPSIS\n.nf\n";
  for (const Command& command : program.commands) page += roff(synopsis(command, program.name));
  page += ".fi\n.SH OPTIONS\n" + roff_details(program) + ".SH COMMANDS\n";
  for (const Command& command : program.commands) {
    page += ".SS " + roff(synopsis(command, program.name)) + roff(command.summary + '.') +
            roff_details(command);
  }
  return page + ".SH ENVIRONMENT\n" +
         roff_row("BIGMUL_KERNEL",
                  "Forces a kernel set: portable, avx2, avx512f, avx512 or neon.") +
         ".SH EXIT STATUS\n" + roff_row("0", "Success") +
         roff_row(std::to_string(kExitFailure), "Bad input, or a file or memory that failed") +
         roff_row(std::to_string(kExitUsage), "A bad command line") + ".SH SEE ALSO\n" +
         roff("The full manual starts at share/doc/bigmul/README.md, beside this installation.");
}

}  // namespace

std::string help(const Command& command, const std::string& parent) {
  std::string text = command.summary + "\nUsage: " + synopsis(command, parent) + '\n';
  if (!command.commands.empty()) text += "\nCommands:\n";
  for (const Command& child : command.commands) text += help_row(child.name, child.summary);
  if (!command.operands.empty()) text += "\nOperands:\n";
  for (const Operand& operand : command.operands) text += help_row(operand.name, operand.help);
  text += "\nOptions:\n";
  for (const Option& option : command.options) text += help_row(spelling(option), option.help);
  return text + '\n' + command.footer + '\n';
}

std::string generate(const Command& program, const std::string& kind) {
  if (kind == "man") return manual_page(program);
  if (kind == "bash") return bash_completion(program);
  if (kind == "zsh") return zsh_completion(program);
  if (kind == "fish") return fish_completion(program);
  throw UsageError("--generate takes one of man, bash, zsh, fish, not '" + kind + "'");
}

}  // namespace bigmul::cli::manual
