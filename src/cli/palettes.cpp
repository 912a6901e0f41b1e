#include <fmt/core.h>

#include "cli/shared_options.h"
#include "core/files.h"
#include "media/pictures.h"
#include "render/palette_sheet.h"
#include "scene/scene.h"
#include "schedule/destination.h"

namespace mandelreel {
namespace {

/// A scene that has only this palette, so that the word means what it would mean there.
Scene sceneWithPalette(const std::string& word) {
  std::string quoted;
  for (const char letter : word) quoted += letter == '\'' ? std::string("''") : std::string(1, letter);
  return parseScene("fractal: mandelbrot", "palettes", {fmt::format("color.palette='{}'", quoted)});
}

void runPalettes(const Arguments& arguments) {
  const std::filesystem::path output = arguments.text("--output");
  const std::optional<PictureFormat> format = pictureFormatOf(output);
  if (arguments.has("--output") && !format)
    throw InputError(fmt::format("{}: the sheet's name ends in .png, .jpg, .bmp or .exr", output.string()));

  std::vector<std::pair<std::string, Palette>> palettes;
  for (const std::string& word :
       arguments.has("PALETTE") ? arguments.list("PALETTE") : builtInPaletteNames()) {
    const Scene scene = sceneWithPalette(word);
    PaletteSource source = scene.palettes.front();
    source.where = {};
    palettes.emplace_back(std::filesystem::path(word).filename().string(), loadPalette(source, readPicture));
    if (format) prepareDestination(output, scene);
  }
  if (format) return writeFileAtomically(output, encodePicture(drawPaletteSheet(palettes), *format));
  for (const auto& [name, palette] : palettes) fmt::print("{}\n", name);
}

}  // namespace

Command palettesCommand() {
  return {"palettes",
          "List the built-in palettes, or draw a sheet of them",
          {{"PALETTE", "", "Names or palette files to show (default: all the built-in ones)",
            Option::Count::Repeated},
           outputOption("The sheet: .png, .jpg or .bmp", Option::Count::Optional)},
          {{"-o sheet.png", "Every built-in palette"}, {"maps/*.map -o mine.png", "Palettes of your own"}},
          runPalettes};
}

}  // namespace mandelreel
