#include <fmt/core.h>

#include "cli/scene_output.h"
#include "cli/shared_options.h"
#include "core/text.h"
#include "media/movie_file.h"
#include "scene/importer.h"

namespace mandelreel {
namespace {

std::string sceneFrom(const std::filesystem::path& input) {
  if (isMovieFile(input)) return readEmbeddedScene(input);
  if (!isLocationFile(input)) {
    throw InputError({input.string()},
                     fmt::format("import reads locations ({}), and movies that Mandelreel made",
                                 joined(locationExtensions())));
  }
  const Import location = loadLocation(input);
  printWarnings(location.warnings);
  return writeDive(location.dive);
}

void runImport(const Arguments& arguments) {
  const std::filesystem::path input = arguments.text("FILE"), output = arguments.text("--output");
  std::error_code ignored;
  if (std::filesystem::equivalent(input, output, ignored) || isMovieFile(output) || isLocationFile(output)) {
    throw InputError({output.string()},
                     "the output is a scene; give it a name of its own that ends in .yaml");
  }
  const std::string text = sceneFrom(input);
  if (!arguments.has("--output")) {
    fmt::print("{}", text);
    return;
  }
  saveScene(output, text);
}

}  // namespace

Command importCommand() {
  return {"import",
          "Make a scene from another program's location, or get back the scene of a movie",
          {{"FILE", "",
            "Kalles Fraktaler .kfr, Fraktaler 3 .f3.toml, rust-fractal .toml, DeepDrill .ini, or a movie",
            Option::Count::Required},
           outputOption("The scene (default: standard output)", Option::Count::Optional)},
          {{"spiral.kfr -o spiral.yaml", "A dive from the whole set to the location"},
           {"dive.mp4 -o dive.yaml", "The scene that this movie was rendered from"}},
          runImport};
}

}  // namespace mandelreel
