#include "cli/command.h"

// A command is a file that defines one of these functions, and a line here.
// clang-format off
#define MANDELREEL_COMMANDS(ADD) \
  ADD(renderCommand) \
  ADD(stillCommand) \
  ADD(sheetCommand) \
  ADD(exploreCommand) \
  ADD(checkCommand) \
  ADD(planCommand) \
  ADD(newCommand) \
  ADD(discoverCommand) \
  ADD(importCommand) \
  ADD(findCommand) \
  ADD(schemaCommand) \
  ADD(palettesCommand) \
  ADD(looksCommand) \
  ADD(joinCommand) \
  ADD(submitCommand) \
  ADD(statusCommand) \
  ADD(cacheCommand) \
  ADD(manualCommand) \
  ADD(completionCommand) \
  /* end */
// clang-format on

namespace mandelreel {

#define DECLARE(function) Command function();
MANDELREEL_COMMANDS(DECLARE)

std::vector<Command> allCommands() {
#define CALL(function) function(),
  return {MANDELREEL_COMMANDS(CALL)};
}

}  // namespace mandelreel
