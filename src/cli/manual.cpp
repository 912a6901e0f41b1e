#include <fmt/core.h>

#include "cli/command.h"

namespace mandelreel {
namespace {

/// As text, whatever it starts with or holds.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return escaped;
}

std::string manualEntry(const Command& command) {
  std::string synopsis, options;
  for (const Option& option : command.options) {
    const std::string value = option.value.empty() ? "" : " " + option.value;
    const std::string word = (option.shortName.empty() ? option.name : option.shortName) + value;
    synopsis += " " + (option.isRequired() ? word : "[" + word + "]") + (option.repeats() ? "..." : "");
    const std::string names = option.shortName.empty() ? option.name : option.shortName + ", " + option.name;
    options += fmt::format(".TP\n\\fB{}\\fI{}\\fR\n{}\n", roff(names), roff(value), roff(option.help));
  }
  std::string entry = fmt::format(".SS {0}\n{1}.\n.PP\n\\fBmandelreel {0}\\fR{2}\n{3}", command.name,
                                  roff(command.summary), roff(synopsis), options);
  for (const Example& example : command.examples) {
    entry += fmt::format(".TP\n$ mandelreel {} {}\n{}\n", command.name, roff(example.arguments),
                         roff(example.purpose));
  }
  return entry;
}

constexpr const char* kManualStart =
    R"(.TH MANDELREEL 1 "" "Mandelreel )" MANDELREEL_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
mandelreel \- turn a YAML scene file into a fractal movie
.SH SYNOPSIS
.B mandelreel
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
Mandelreel renders zooms to any depth into the Mandelbrot set and its relatives, moving Julia sets, and flights
round the Mandelbulb.
A scene is a YAML file whose top level is the picture at time 0, and whose keyframes change any part of it.
.PP
.B mandelreel new
starts a scene,
.B mandelreel explore
finds places for it, and
.B mandelreel schema \-\-markdown
lists every key that it may hold.
Data goes to standard output, and messages go to standard error.
.SH COMMANDS
)";

constexpr const char* kManualEnd = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
A failure that is not the input's, such as an output that cannot be written.
.TP
.B 2
Bad arguments, or a bad or missing input.
.TP
.B 130
Interrupted.
.SH FILES
Under the prefix of the installation, such as /usr:
.TP
.I share/mandelreel/scenes
Example scenes.
.TP
.I share/mandelreel/scene.schema.json
The JSON Schema of a scene, for editors.
.TP
.I share/doc/mandelreel
The guides, and the reference of the scene format.
)";

void runManual(const Arguments& /*arguments*/) {
  std::string page = kManualStart;
  for (const Command& command : allCommands()) page += manualEntry(command);
  fmt::print("{}{}", page, kManualEnd);
}

}  // namespace

Command manualCommand() {
  return {"manual", "Print the man page", {}, {{"| man -l -", "Read it without installing it"}}, runManual};
}

}  // namespace mandelreel
