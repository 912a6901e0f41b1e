#include <fmt/core.h>

#include "cli/command.h"
#include "scene/manual.h"

namespace mandelreel {

Command schemaCommand() {
  return {"schema",
          "Print the JSON Schema of a scene, for editors",
          {{"--markdown", "", "Print the reference page instead"}},
          {{"> scene.schema.json", "For an editor's YAML support"},
           {"--markdown", "Every key, with its meaning"}},
          [](const Arguments& arguments) {
            fmt::print("{}", arguments.has("--markdown") ? referencePage() : sceneSchema());
          }};
}

}  // namespace mandelreel
