#include <fmt/core.h>

#include "cli/shared_options.h"
#include "core/files.h"
#include "media/pictures.h"
#include "render/contact_sheet.h"
#include "schedule/destination.h"

namespace mandelreel {
namespace {

void runSheet(const Arguments& arguments) {
  const std::filesystem::path output = arguments.text("--output");
  const std::optional<PictureFormat> format = pictureFormatOf(output);
  if (!format)
    throw InputError(fmt::format("{}: a sheet's name ends in .png, .jpg, .bmp or .exr", output.string()));
  SheetLayout layout;
  layout.count = static_cast<int>(arguments.integer("--count", 1, 400).value_or(layout.count));
  layout.columns = static_cast<int>(arguments.integer("--columns", 1, 400).value_or(layout.columns));
  layout.tile = static_cast<int>(arguments.integer("--tile", 32, 1024).value_or(layout.tile));

  const Movie movie = movieOf(arguments);
  RenderOptions options;
  options.size = layout.tileSize(movie.video().size);
  const auto renderer = rendererOf(movie, options);
  prepareDestination(output, movie.scene());
  const Image sheet = drawContactSheet(movie.timeline(), *renderer, layout, foregroundContext());
  writeFileAtomically(output, encodePicture(sheet, *format));
}

}  // namespace

Command sheetCommand() {
  return {"sheet",
          "Draw a contact sheet of the whole movie, with times",
          withSceneOptions({outputOption("The picture: .png, .jpg, .bmp or .exr"),
                            {"--count", "N", "How many pictures (default: 20)"},
                            {"--columns", "N", "How many to a row (default: 5)"},
                            {"--tile", "PIXELS", "The longer side of each (default: 376)"},
                            draftOption()}),
          {{"dive.yaml -o sheet.png", "The whole movie at a glance"}},
          runSheet};
}

}  // namespace mandelreel
