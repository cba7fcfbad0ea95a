// The command line. CLI11 is slow to compile, so only this file includes it; each command's own
// file offers a struct of options and a function that runs it.
#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <bigmul/runtime.hpp>

#include <charconv>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cli/commands/algorithm_names.hpp"
#include "cli/commands/calc/command.hpp"
#include "cli/commands/explain/command.hpp"
#include "cli/commands/far/commands.hpp"
#include "cli/commands/info.hpp"
#include "cli/commands/mul.hpp"
#include "cli/commands/pi.hpp"
#include "cli/manual/pages.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/output.hpp"

namespace bigmul::cli {
namespace {

// CLI11 would take the operand -ff or -(1+2) for options, so it is shown a minus sign instead.
constexpr std::string_view kMinusSign = "\u2212";

// The arguments in CLI11's order, last first. The only short options are -h and -o.
std::vector<std::string> shield_negative_operands(const std::vector<std::string>& typed) {
  std::vector<std::string> arguments;
  for (std::size_t i = typed.size(); i-- != 0;) {
    std::string argument = typed[i];
    const std::string previous = i != 0 ? typed[i - 1] : "";
    const bool looks_like_option =
        argument.size() > 1 && argument[0] == '-' && argument.find_first_of("-0123456789", 1) != 1;
    const bool is_option = argument == "-h" || argument.starts_with("-o");
    const bool is_file = previous == "-o" || previous == "--output";
    if (looks_like_option && !is_option && !is_file) argument.replace(0, 1, kMinusSign);
    arguments.push_back(std::move(argument));
  }
  return arguments;
}

// A message from CLI11, with the arguments in it as they were typed.
std::string unshielded(std::string text) {
  for (std::size_t at = 0; (at = text.find(kMinusSign, at)) != std::string::npos;) {
    text.replace(at, kMinusSign.size(), 1, '-');
  }
  return text;
}

using Store = std::function<void(const std::string&)>;

CLI::Option* add_text(CLI::App& command, const std::string& name, const Store& store,
                      const std::string& help) {
  return command.add_option_function<std::string>(name, store, help);
}

// A positional argument that may begin with a minus. `Text` is a string or an optional one.
template <class Text>
CLI::Option* add_operand(CLI::App& command, const std::string& name, Text& operand,
                         const std::string& help) {
  const auto store = [&operand](const std::string& text) {
    operand = text.starts_with(kMinusSign) ? '-' + text.substr(kMinusSign.size()) : text;
  };
  return add_text(command, name, store, help)->type_name("");
}

// Always decimal, whereas CLI11 would read 010 as eight.
CLI::Option* add_number(CLI::App& command, const std::string& name, int least, int most,
                        const std::function<void(int)>& store, const std::string& help) {
  const auto convert = [=](const std::string& text) {
    int value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || value < least || value > most) {
      throw UsageError(name + " takes a number from " + std::to_string(least) + " to " +
                       std::to_string(most) + ", not '" + text + "'");
    }
    store(value);
  };
  return add_text(command, name, convert, help)->type_name("N");
}

void add_base(CLI::App& command, std::optional<int>& base) {
  add_number(
      command, "--base", 2, 36, [&base](int value) { base = value; },
      "Read and write in base N, 2 to 36 (default: decimal, reading 0x, 0o and 0b too)");
}

void add_algorithm(CLI::App& command, Algorithm& algorithm) {
  std::string choices;
  for (const auto& entry : kAlgorithmNames) {
    choices.append(choices.empty() ? "" : ", ").append(entry.first);
  }
  const auto store = [&algorithm, choices](const std::string& text) {
    for (const auto& [name, value] : kAlgorithmNames) {
      if (name != text) continue;
      algorithm = value;
      return;
    }
    throw UsageError("--algorithm takes one of " + choices + ", not '" + text + "'");
  };
  add_text(command, "--algorithm", store, "One of " + choices)->type_name("NAME");
}

void add_output(CLI::App& command, std::string& path) {
  add_text(
      command, "-o,--output", [&path](const std::string& text) { path = text; },
      "Write to FILE, which is replaced only by a complete result")
      ->type_name("FILE");
}

void add_far_options(CLI::App& command, FarCommandOptions& options, const Host* cluster) {
  add_text(
      command, "--work-dir", [&options](const std::string& text) { options.work_dir = text; },
      "Keep checkpoints in DIR, from which the same command resumes")
      ->type_name("DIR");
  if (cluster != nullptr) return;
  add_text(
      command, "--memory", [&options](const std::string& text) { options.memory = text; },
      "Use at most SIZE of memory, such as 96M or 4G, and --work-dir for the rest")
      ->type_name("SIZE");
}

// Adds a command that takes --threads. Its own options are in place by the time `run` is called.
CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& summary,
                      const std::string& examples, const std::function<void()>& run,
                      Host* cluster = nullptr) {
  constexpr int kMostThreads = 1 << 16;
  const auto threads = std::make_shared<unsigned>(0);
  CLI::App& command = *app.add_subcommand(name, summary);
  command.footer(examples);
  add_number(
      command, "--threads", 0, kMostThreads,
      [threads](int count) { *threads = static_cast<unsigned>(count); },
      "Use up to N threads (default: 0, every core)");
  command.callback([threads, run, cluster] {
    if (cluster != nullptr) {
      cluster->use_threads(*threads);
    } else {
      kernel_name();  // a bad BIGMUL_KERNEL fails even where the numbers need no kernel
      set_threads(*threads);
    }
    run();
  });
  return command;
}

// Runs a command in memory, or as a far job.
template <class Options>
std::function<void()> near_or_far(const std::shared_ptr<Options>& options, Host* cluster,
                                  void (*run_near)(const Options&),
                                  void (*run_far)(const Options&, Host&)) {
  return [=] {
    if (cluster != nullptr) return run_far(*options, *cluster);
    if (options->far_job.are_given()) return run_far(*options, *disk_host());
    run_near(*options);
  };
}

constexpr const char* kClusterExamples = R"(Examples:
  mpirun -n 8 bigmul-mpi pi 1e9 -o pi.txt --work-dir checkpoints
  mpirun -n 3 bigmul-mpi mul @a.txt @b.txt -o product.txt --threads 4)";

void add_mul(CLI::App& app, Host* cluster) {
  const auto options = std::make_shared<MulOptions>();
  const char* const examples = R"(Examples:
  bigmul mul 123456789 -987654321
  bigmul mul 0xff 0b101                       prefixes in, decimal out
  bigmul mul @a.hex @b.hex --base 16 -o product.hex
  echo '2^4000' | bc | bigmul mul - 3         one operand from standard input
  printf '2 3\n4 5\n' | bigmul mul            a product for each line
  bigmul mul @a.txt @b.txt --memory 1G --work-dir work -o product.txt)";
  CLI::App& command = add_command(app, "mul", "Multiply two integers",
                                  cluster != nullptr ? kClusterExamples : examples,
                                  near_or_far(options, cluster, run_mul, run_far_mul), cluster);
  add_operand(command, "A", options->first, "A number, @FILE, or - for standard input");
  add_operand(command, "B", options->second,
              "Likewise. Without operands, each line 'A B' of standard input is multiplied");
  add_algorithm(command, options->algorithm);
  add_base(command, options->base);
  add_far_options(command, options->far_job, cluster);
  add_output(command, options->output);
}

void add_calc(CLI::App& app) {
  const auto options = std::make_shared<CalcOptions>();
  CLI::App& command = add_command(app, "calc", "Evaluate expressions, with number theory",
                                  calc_reference() + R"(Examples:
  bigmul calc 'pow_mod(3, 2^521 - 2, 2^521 - 1)'
  bigmul calc 'p = next_prime(10^30); invert_mod(65537, p - 1)'
  bigmul calc 'g, x, y = extended_gcd(240, 46); 240*x + 46*y'
  bigmul calc 'factor(2^67 - 1); hex(7^100 mod 1e20)'
  bigmul calc 'help discrete_log'             one function; 'help' alone lists them
  bigmul calc '@n.hex % ff' --base 16
  bigmul calc < homework.txt                  an answer for each line)",
                                  [options] { run_calc(*options); });
  add_operand(command, "EXPR", options->expression,
              "An expression, in quotes. Without one, each line of standard input is evaluated");
  add_base(command, options->base);
  const auto add_count = [&](const char* name, std::optional<std::string>& text, const char* help) {
    add_text(
        command, name, [&text](const std::string& typed) { text = typed; }, help)
        ->type_name("N");
  };
  add_count("--max-bits", options->max_bits,
            "Refuse a number of more than N bits (default: 1G, or less if memory is short)");
  add_count("--max-seconds", options->max_seconds,
            "Refuse a line, or stop a search, that is estimated to take more than N seconds "
            "(default: 60)");
  add_count("--seed", options->seed, "Make the random functions repeatable");
  add_output(command, options->output);
}

void add_explain(CLI::App& app) {
  const auto options = std::make_shared<ExplainOptions>();
  CLI::App& command = add_command(app, "explain", "Show how a product is computed", R"(Examples:
  bigmul explain 21 43                        the FFT, step by step
  bigmul explain 1234 5678 --algorithm karatsuba
  bigmul explain @a.txt @b.txt                the library's plan for large operands)",
                                  [options] { run_explain(*options); });
  add_operand(command, "A", options->first, "A number, @FILE, or - for standard input")->required();
  add_operand(command, "B", options->second, "Likewise")->required();
  add_algorithm(command, options->algorithm);
  add_base(command, options->base);
  CLI::Option* const steps = command.add_flag(
      "--steps", options->steps, "Show a textbook's steps (the default up to 16 digits)");
  command.add_flag("--plan", options->plan, "Show the library's plan (the default above that)")
      ->excludes(steps);
  add_output(command, options->output);
}

void add_pi(CLI::App& app, Host* cluster) {
  const auto options = std::make_shared<PiCommandOptions>();
  const char* const examples = R"(Examples:
  bigmul pi 50
  bigmul pi 1e8 -o pi.txt --verify
  bigmul pi 1M --base 16
  bigmul pi 1e10 --memory 4G --work-dir work -o pi.txt)";
  CLI::App& command = add_command(app, "pi", "Compute digits of pi",
                                  cluster != nullptr ? kClusterExamples : examples,
                                  near_or_far(options, cluster, run_pi, run_far_pi), cluster);
  add_operand(command, "N", options->count, "Digits after the point, such as 1000000, 1e6 or 1M")
      ->required();
  const auto store_base = [options](const std::string& text) {
    if (text != "10" && text != "16") throw UsageError("--base takes 10 or 16, not '" + text + "'");
    options->base = std::stoi(text);
  };
  add_text(command, "--base", store_base, "Write in base 10 (the default) or 16")->type_name("N");
  command.add_flag("--verify", options->verify, "Check the result by independent methods");
  add_far_options(command, options->far_job, cluster);
  add_output(command, options->output);
}

void add_info(CLI::App& app) {
  add_command(app, "info", "Show the version, kernel set and limits", R"(Examples:
  bigmul info
  BIGMUL_KERNEL=portable bigmul info          force a kernel set)",
              run_info);
}

void print(const std::string& text, const Host* cluster) {
  if (cluster != nullptr && !cluster->speaks()) return;
  Output output;
  output.write(text);
  output.commit();
}

// CLI11's own help would do, but from version 2.5 it reflows examples and tables as prose.
manual::Command describe(const CLI::App& app) {
  manual::Command command{app.get_name(), app.get_description(), app.get_footer(), {}, {}, {}};
  for (const CLI::Option* option : app.get_options()) {
    if (option->get_positional()) {
      command.operands.push_back(
          {option->get_name(true), option->get_description(), option->get_required()});
      continue;
    }
    const std::vector<std::string>& letters = option->get_snames();
    command.options.push_back({option->get_lnames().front(), letters.empty() ? "" : letters.front(),
                               option->get_type_name(), option->get_description()});
  }
  for (const CLI::App* child : app.get_subcommands({}))
    command.commands.push_back(describe(*child));
  return command;
}

void add_all_commands(CLI::App& app) {
  add_mul(app, nullptr);
  add_calc(app);
  add_explain(app);
  add_pi(app, nullptr);
  add_info(app);
  app.footer(R"(Examples:
  bigmul mul 123456789 -987654321
  bigmul mul @a.txt @b.txt -o product.txt
  bigmul calc 'next_prime(2^127)'
  bigmul explain 21 43
  bigmul pi 1M -o pi.txt
  bigmul mul --help                           a command's options, and more examples)");
}

// Ahead of CLI11's static constructors, which allocate.
[[gnu::constructor(101)]] void start() { prepare_for_sudden_ends(); }

}  // namespace

void run_command_line(const std::vector<std::string>& arguments, Host* cluster) {
  CLI::App app("Fast, provably exact arithmetic on integers of any size.",
               cluster != nullptr ? "bigmul-mpi" : "bigmul");
  app.set_version_flag("--version", "bigmul " + std::string(version()));
  const auto generate = [&app, cluster](const std::string& kind) {
    if (!app.get_subcommands().empty()) throw UsageError("--generate goes with no command");
    print(manual::generate(describe(app), kind), cluster);
  };
  add_text(app, "--generate", generate,
           "Print the manual page or a shell's completion. One of man, bash, zsh, fish")
      ->type_name("KIND");
  app.require_subcommand(0, 1);
  if (cluster == nullptr) {
    add_all_commands(app);
  } else {
    add_mul(app, cluster);
    add_pi(app, cluster);
    app.footer(kClusterExamples);
  }
  try {
    app.parse(shield_negative_operands(arguments));
    if (app.count("--generate") != 0) return;
    if (app.get_subcommands().empty()) throw UsageError("a command is needed, such as mul");
  } catch (const CLI::CallForHelp&) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    print(chosen.empty() ? manual::help(describe(app), "")
                         : manual::help(describe(*chosen.front()), app.get_name()),
          cluster);
  } catch (const CLI::CallForVersion& request) {
    print(std::string(request.what()) + '\n', cluster);
  } catch (const CLI::ParseError& error) {
    throw UsageError(unshielded(error.what()));
  }
}

}  // namespace bigmul::cli
