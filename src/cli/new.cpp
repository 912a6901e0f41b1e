#include <fmt/core.h>

#include <algorithm>

#include "cli/command.h"
#include "cli/scene_output.h"
#include "core/errors.h"
#include "core/text.h"
#include "scene/examples.h"
#include "scene/scene.h"

namespace mandelreel {
namespace {

std::vector<std::string> exampleNames() {
  std::vector<std::string> names;
  for (const EmbeddedFile& example : exampleScenes()) names.emplace_back(example.name);
  return names;
}

const EmbeddedFile* findExample(std::string_view name) {
  const auto found = std::ranges::find(exampleScenes(), lowerCase(name), &EmbeddedFile::name);
  return found == exampleScenes().end() ? nullptr : &*found;
}

void runNew(const Arguments& arguments) {
  if (arguments.has("--list")) {
    for (const EmbeddedFile& example : exampleScenes())
      fmt::print("{:<26} {}\n", example.name, parseScene(example.text).title);
    return;
  }
  std::filesystem::path path = arguments.text("NAME");
  if (!path.has_filename()) throw InputError("name the new scene, as in 'mandelreel new my-dive'");
  const std::string extension = lowerCase(path.extension().string());
  if (extension != ".yaml" && extension != ".yml") path += ".yaml";

  const std::string stem = path.stem().string();
  const std::string name = arguments.text("--from", findExample(stem) != nullptr ? stem : "starter");
  const EmbeddedFile* example = findExample(name);
  if (example == nullptr) {
    throw InputError(
        fmt::format("there is no example '{}'; {}", excerpt(name), didYouMean(name, exampleNames())));
  }
  std::error_code ignored;
  if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) {
    throw InputError({path.string()}, "this file exists already; choose another name, or remove it");
  }
  saveScene(path, example->text);
}

}  // namespace

Command newCommand() {
  return {"new",
          "Start a commented scene from an example",
          {{"NAME", "", "The new file; .yaml is added. It never replaces one"},
           {"--from", "EXAMPLE", "The example (default: the one called NAME, or else a simple dive)"},
           {"--list", "", "List the examples"}},
          {{"my-dive", "Write my-dive.yaml"}, {"valley --from seahorse", "Start from another example"}},
          runNew};
}

}  // namespace mandelreel
