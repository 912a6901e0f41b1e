// The only file that includes CLI11, which is slow to compile.
#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "cli/command.h"
#include "cli/interruption.h"
#include "cli/shared_options.h"
#include "core/simd_choice.h"
#include "core/text.h"
#include "schedule/threads.h"

namespace mandelreel {
namespace {

constexpr int kFailed = 1, kBadInput = 2;

std::string describe(const Command& command, const Example& example) {
  return fmt::format("\n  mandelreel {} {}\n      {}", command.name, example.arguments, example.purpose);
}

void addOption(CLI::App& parser, const Option& option) {
  const std::string names = option.shortName.empty() ? option.name : option.shortName + "," + option.name;
  if (option.isFlag()) {
    parser.add_flag(names, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* added = parser.add_option(names, option.help);
  added->type_name(option.value)->required(option.isRequired());
  if (option.repeats()) added->take_all();
  if (option.repeats() && option.isPositional()) added->expected(1, -1)->allow_extra_args();
}

void addCommand(CLI::App& program, const Command& command) {
  CLI::App& parser = *program.add_subcommand(command.name, command.summary);
  for (const Option& option : command.options) addOption(parser, option);
  std::string examples = "Examples:";
  for (const Example& example : command.examples) examples += describe(command, example);
  parser.footer(examples)->group("Commands");
}

void run(const Command& command, const CLI::App& parser) {
  std::map<std::string, std::vector<std::string>> values;
  for (const Option& option : command.options) {
    const std::vector<std::string>& given = parser.get_option(option.name)->results();
    if (!given.empty()) values[option.name] = given;
  }
  const Arguments arguments(std::move(values));
  limitSimdFromEnvironment();
  chooseCache(arguments);
  runOnThreads(threadsOf(arguments), [&] { command.run(arguments); });
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw Error("cannot write to standard output");
}

int parseAndRun(int argc, const char* const* argv) {
  const std::vector<Command> commands = allCommands();
  const std::string first = argc > 1 ? argv[1] : "";
  CLI::App program("Mandelreel turns a YAML scene file into a fractal movie.", "mandelreel");
  program.set_version_flag("--version", "mandelreel " MANDELREEL_VERSION);
  program.require_subcommand(1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.get_formatter()->label("Positionals", "Arguments");

  std::vector<std::string> names;
  std::string examples = "Examples:";
  const Command* chosen = nullptr;
  for (const Command& command : commands) {
    names.push_back(command.name);
    if (names.size() <= 3 && !command.examples.empty())
      examples += describe(command, command.examples.front());
    if (command.name == first) chosen = &command;
  }
  for (const Command& command : commands) {
    if (chosen == nullptr || chosen == &command) addCommand(program, command);
  }
  program.footer(examples + "\n\n'mandelreel COMMAND --help' tells more.");

  if (argc <= 1) throw InputError(program.help());
  if (chosen == nullptr && !first.starts_with('-')) {
    throw InputError(fmt::format("there is no command '{}'; {}", excerpt(first), didYouMean(first, names)));
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}\n'mandelreel {}--help' shows what is expected.", error.what(),
                                 chosen == nullptr ? "" : first + " "));
  }
  if (chosen == nullptr) throw InputError("the command comes first: mandelreel COMMAND [OPTIONS]");
  run(*chosen, *program.get_subcommand(first));
  return 0;
}

int report(const char* message, int status) {
  std::fprintf(stderr, "%s\n", message);
  return status;
}

}  // namespace

int runCommandLine(int argc, const char* const* argv) {
  try {
    return parseAndRun(argc, argv);
  } catch (const Interrupted&) {
    return report(interruptionMessage(), kInterruptedStatus);
  } catch (const InputError& error) {
    return report(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return report("out of memory; a smaller video.size or fewer --threads needs less", kFailed);
  } catch (const std::exception& error) {
    return report(error.what(), kFailed);
  }
}

}  // namespace mandelreel
