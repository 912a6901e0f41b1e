#include <fmt/core.h>

#include "cli/command.h"
#include "core/errors.h"
#include "core/text.h"

// Each script completes commands and options, and leaves all other words to the shell's file names.
namespace mandelreel {
namespace {

/// With a backslash before each of the `special` characters.
std::string backslashed(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string bashCompletion(const std::vector<Command>& commands) {
  std::string names, cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    cases += fmt::format("      {}) words='", command.name);
    for (const Option& option : command.options) {
      if (!option.isPositional()) cases += option.name + " ";
    }
    cases += "--help' ;;\n";
  }
  return fmt::format(R"(_mandelreel() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _mandelreel mandelreel
)",
                     names, cases);
}

std::string zshCompletion(const std::vector<Command>& commands) {
  constexpr std::string_view kInQuotes = "\\\"$`";
  std::string names, cases;
  for (const Command& command : commands) {
    names += fmt::format("    \"{}:{}\"\n", command.name, backslashed(command.summary, kInQuotes));
    cases += fmt::format("  {}) _arguments \\\n", command.name);
    for (const Option& option : command.options) {
      if (option.isPositional()) continue;
      const std::string value =
          option.isFlag() ? "" : fmt::format(":{}:_files", backslashed(option.value, ":"));
      const std::string rest = fmt::format("[{}]{}", backslashed(option.help, "[]"), value);
      for (const std::string& name : {option.shortName, option.name}) {
        if (name.empty()) continue;
        cases += fmt::format("    \"{}{}{}\" \\\n", option.repeats() ? "*" : "", name,
                             backslashed(rest, kInQuotes));
      }
    }
    cases += "    '--help[Show the options]' '*:file:_files' ;;\n";
  }
  return fmt::format(R"(#compdef mandelreel
if ((CURRENT == 2)); then
  local -a choices=(
{}  )
  _describe command choices
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     names, cases);
}

std::string fishCompletion(const std::vector<Command>& commands) {
  std::string script;
  for (const Command& command : commands) {
    script += fmt::format("complete -c mandelreel -n __fish_use_subcommand -f -a {} -d '{}'\n", command.name,
                          backslashed(command.summary, "\\'"));
    for (const Option& option : command.options) {
      if (option.isPositional()) continue;
      const std::string shortName = option.shortName.empty() ? "" : " -s " + option.shortName.substr(1);
      script += fmt::format("complete -c mandelreel -n '__fish_seen_subcommand_from {}' -l {}{}{} -d '{}'\n",
                            command.name, option.name.substr(2), shortName, option.isFlag() ? "" : " -r",
                            backslashed(option.help, "\\'"));
    }
  }
  return script;
}

void runCompletion(const Arguments& arguments) {
  const std::string shell = arguments.text("SHELL");
  const auto write = shell == "bash"   ? bashCompletion
                     : shell == "zsh"  ? zshCompletion
                     : shell == "fish" ? fishCompletion
                                       : nullptr;
  if (write == nullptr)
    throw InputError(fmt::format("there is no completion for '{}'; use bash, zsh or fish", excerpt(shell)));
  fmt::print("{}", write(allCommands()));
}

}  // namespace

Command completionCommand() {
  return {"completion",
          "Print a shell's completion script",
          {{"SHELL", "", "bash, zsh or fish", Option::Count::Required}},
          {{"bash > ~/.local/share/bash-completion/completions/mandelreel", "For one user of bash"}},
          runCompletion};
}

}  // namespace mandelreel
