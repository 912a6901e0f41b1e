#include <fmt/core.h>

#include "cli/shared_options.h"
#include "core/files.h"
#include "core/text.h"
#include "media/pictures.h"
#include "render/contact_sheet.h"
#include "scene/look_files.h"
#include "scene/look_swap.h"
#include "scene/yaml.h"

namespace mandelreel {
namespace {

std::string_view lookText(const std::string& name) {
  const std::optional<std::string_view> text = builtInLook(plainKey(name));
  if (!text)
    throw InputError(
        fmt::format("unknown look '{}'; {}", excerpt(name), didYouMean(name, builtInLookNames())));
  return *text;
}

void drawLooks(const Arguments& arguments, const std::vector<std::string>& names) {
  constexpr const char* kSampleScene = "{center: [-0.77568377, 0.13646737], zoom: 2e4}";
  const std::filesystem::path output = arguments.text("--output");
  const std::optional<PictureFormat> format = pictureFormatOf(output);
  if (!format)
    throw InputError(fmt::format("{}: a sheet's name ends in .png, .jpg, .bmp or .exr", output.string()));
  SheetLayout layout{.count = static_cast<int>(names.size())};
  layout.columns = static_cast<int>(arguments.integer("--columns", 1, 400).value_or(layout.columns));
  layout.tile = static_cast<int>(arguments.integer("--tile", 32, 1024).value_or(layout.tile));
  const Movie given(arguments.has("--scene") ? loadScene(arguments.text("--scene"), arguments.list("--set"))
                                             : parseScene(kSampleScene, "looks", arguments.list("--set")));
  printWarnings(given.warnings());
  const double time = timeOf(arguments, given.timeline()).value_or(given.timeline().duration());
  std::vector<Movie> movies;
  movies.reserve(names.size());
  for (const std::string& name : names) movies.emplace_back(sceneInLook(given.scene(), name));
  prepareDestination(output, given.scene());

  RenderOptions options;
  options.size = layout.tileSize(given.video().size);
  options.orbits = makeOrbitCache();
  TileSheet sheet(layout, *options.size, given.scene().font);
  for (size_t i = 0; i < names.size(); ++i) sheet.add(rendererOf(movies[i], options)->at(time), names[i]);
  writeFileAtomically(output, encodePicture(sheet.image(), *format));
}

void runLooks(const Arguments& arguments) {
  const std::vector<std::string> names = arguments.has("LOOK") ? arguments.list("LOOK") : builtInLookNames();
  if (arguments.has("--output")) return drawLooks(arguments, names);
  if (arguments.has("--scene")) throw InputError("--scene draws a sheet; name it, as in -o looks.png");
  if (arguments.has("LOOK")) {
    if (names.size() > 1) throw InputError("name one look to print it, or add -o to draw several");
    return fmt::print("{}", lookText(names[0]));
  }
  // A look's first line is a comment that describes it.
  for (const std::string& name : names) fmt::print("{:<10} {}\n", name, lineOf(lookText(name), 1).substr(2));
}

}  // namespace

Command looksCommand() {
  std::vector<Option> options =
      withSceneOptions({{"--scene", "SCENE", "The scene to draw in each (default: a spiral)"},
                        outputOption("The sheet: .png, .jpg, .bmp or .exr", Option::Count::Optional),
                        timeOption("The moment to draw: seconds, m:ss or 'end' (default: end)"),
                        {"--columns", "N", "How many pictures to a row (default: 5)"},
                        {"--tile", "PIXELS", "The longer side of each (default: 376)"}});
  options.front() = {"LOOK", "", "The look to print, or those to draw (default: all the built-in ones)",
                     Option::Count::Repeated};
  return {"looks",
          "List the built-in looks, print one, or draw a scene in each",
          std::move(options),
          {{"gold > mine.yaml", "A look to change, for 'color: {look: mine.yaml}'"},
           {"--scene dive.yaml -o looks.png", "The end of the dive in every look"}},
          runLooks};
}

}  // namespace mandelreel
