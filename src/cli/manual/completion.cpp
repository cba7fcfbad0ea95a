#include "cli/manual/completion.hpp"

#include <string_view>

namespace bigmul::cli::manual {
namespace {

// The values that an option's help lists, between spaces.
std::string choices(const Option& option) {
  constexpr std::string_view kLead = "One of ";
  const std::size_t at = option.help.find(kLead);
  std::string words = at == std::string::npos ? "" : option.help.substr(at + kLead.size());
  std::erase(words, ',');
  return words;
}

std::vector<std::string> spellings(const Option& option) {
  if (option.letter.empty()) return {"--" + option.name};
  return {'-' + option.letter, "--" + option.name};
}

// As one word, in any of the three shells.
std::string quoted(std::string_view text) {
  std::string word = "'";
  for (const char character : text) word += character == '\'' ? "'\\''" : std::string(1, character);
  return word + '\'';
}

// The arms of a `case` on "COMMAND PREVIOUS_WORD", each of which chooses the arguments of compgen.
std::string bash_arms(const Command& command, const std::string& name) {
  std::string arms;
  std::string words;
  for (const Command& child : command.commands) words += child.name + ' ';
  for (const Option& option : command.options) {
    const std::string offer = option.value == "FILE"  ? "-f"
                              : option.value == "DIR" ? "-d"
                                                      : "-W " + quoted(choices(option));
    for (const std::string& spelling : spellings(option)) {
      words += spelling + ' ';
      if (option.value.empty()) continue;
      arms += "    " + quoted(name + ' ' + spelling) + ") offer=(" + offer + ") ;;\n";
    }
  }
  return arms + "    " + quoted(name + ' ') + "*) offer=(-W " + quoted(words) + ") ;;\n";
}

// A call of _arguments, without the end of its last line.
std::string zsh_arguments(const Command& command) {
  std::string call = "_arguments";
  for (const Option& option : command.options) {
    std::string details = "[";
    for (const char character : option.help) {
      if (character == ']' || character == '\\') details += '\\';
      details += character;
    }
    details += ']';
    if (!option.value.empty()) {
      details += ':' + option.value + ':';
      details += option.value == "FILE"    ? "_files"
                 : option.value == "DIR"   ? "_files -/"
                 : choices(option).empty() ? " "
                                           : '(' + choices(option) + ')';
    }
    for (const std::string& spelling : spellings(option)) {
      call += " \\\n      " + quoted(spelling + details);
    }
  }
  return call;
}

std::string fish_lines(const Command& command, const std::string& condition) {
  const std::string start = "complete -c bigmul -n " + quoted(condition);
  std::string lines;
  for (const Command& child : command.commands) {
    lines += start + " -a " + child.name + " -d " + quoted(child.summary) + '\n';
  }
  for (const Option& option : command.options) {
    lines += start + (option.letter.empty() ? "" : " -s " + option.letter) + " -l " + option.name;
    lines += option.value.empty()     ? ""
             : option.value == "FILE" ? " -rF"
             : option.value == "DIR"  ? " -xa '(__fish_complete_directories)'"
                                      : " -xa " + quoted(choices(option));
    lines += " -d " + quoted(option.help) + '\n';
  }
  return lines;
}

}  // namespace

std::string bash_completion(const Command& program) {
  std::string script = R"(_bigmul() {
  local word=$2 previous=$3 command= offer=(-W '')
  ((COMP_CWORD > 1)) && [[ ${COMP_WORDS[1]} != -* ]] && command=${COMP_WORDS[1]}
  case "$command $previous" in
)";
  for (const Command& command : program.commands) script += bash_arms(command, command.name);
  return script + bash_arms(program, "") + R"(  esac
  if [[ $word == @* ]]; then
    word=${word#@} offer=(-f -P @)
  fi
  mapfile -t COMPREPLY < <(compgen "${offer[@]}" -- "$word")
  # Marking folders with a slash is up to readline, which would not see past an @.
  if [[ $2 == @* && ${#COMPREPLY[@]} == 1 && -d ${COMPREPLY#@} ]]; then
    COMPREPLY=("$COMPREPLY/")
    compopt -o nospace
  elif [[ $2 != @* && $offer != -W ]]; then
    compopt -o filenames
  fi 2>/dev/null
}
complete -F _bigmul bigmul
)";
}

std::string zsh_completion(const Command& program) {
  std::string commands;
  std::string arms;
  for (const Command& command : program.commands) {
    commands += "  " + quoted(command.name + ':' + command.summary) + '\n';
    arms += "  " + command.name + ")\n    shift words; ((CURRENT--))\n    " +
            zsh_arguments(command) + " \\\n      '*:operand:{compset -P @ && _files}' ;;\n";
  }
  return "#compdef bigmul\nlocal -a commands=(\n" + commands +
         ")\ncase ${words[CURRENT > 2 ? 2 : 1]} in\n" + arms + "  *)\n    " +
         zsh_arguments(program) + " \\\n      ':command:{_describe command commands}' ;;\nesac\n";
}

std::string fish_completion(const Command& program) {
  std::string script = R"(complete -c bigmul -f
complete -c bigmul -n 'string match -q -- "@*" (commandline -ct)' \
  -a '@(__fish_complete_path (string sub -s 2 -- (commandline -ct)))'
)" + fish_lines(program, "__fish_use_subcommand");
  for (const Command& command : program.commands) {
    script += fish_lines(command, "__fish_seen_subcommand_from " + command.name);
  }
  return script;
}

}  // namespace bigmul::cli::manual
