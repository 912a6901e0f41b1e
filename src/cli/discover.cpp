#include "director/discover.h"

#include <fmt/core.h>

#include <random>

#include "cli/scene_output.h"
#include "cli/shared_options.h"
#include "core/files.h"
#include "core/text.h"
#include "media/pictures.h"
#include "render/contact_sheet.h"
#include "scene/limits.h"
#include "schedule/destination.h"

namespace mandelreel {
namespace {

std::optional<Wide> askedDepth(const Arguments& arguments) {
  constexpr double kMostDigits = 100'000;
  if (!arguments.has("--depth")) return std::nullopt;
  const std::optional<Decimal> zoom = readDecimal(arguments.text("--depth"));
  if (!zoom || zoom->toWide() <= Wide(1) || zoom->toWide().log10() > kMostDigits + 1e-6) {
    throw InputError(fmt::format("--depth is '{}'; it takes a zoom such as 1e100, up to 1e{}",
                                 excerpt(arguments.text("--depth")), kMostDigits));
  }
  return zoom->toWide();
}

/// One row of the sheet to choose from.
Image stripOf(const Scene& scene) {
  constexpr SheetLayout kLayout{.count = 8, .columns = 8, .tile = 256};
  const Movie movie(scene, foregroundContext());
  RenderOptions options;
  options.size = kLayout.tileSize(movie.video().size);
  // The first frame is the same in every row.
  SheetLayout layout = kLayout;
  layout.skipsFirst = true;
  return drawContactSheet(movie.timeline(), *rendererOf(movie, options), layout, foregroundContext());
}

void runDiscover(const Arguments& arguments) {
  constexpr int64_t kHighestSeed = 999'999'999'999, kShortSeeds = 99'999, kMostDives = 100;
  const std::filesystem::path output = arguments.text("--output"), sheet = arguments.text("--sheet");
  const std::string extension = lowerCase(output.extension().string());
  if (extension != ".yaml" && extension != ".yml")
    throw InputError({output.string()}, "the output is a new scene; give it a name that ends in .yaml");
  const std::optional<PictureFormat> format = pictureFormatOf(sheet);
  if (arguments.has("--sheet") && !format)
    throw InputError({sheet.string()}, "a sheet's name ends in .png, .jpg, .bmp or .exr");
  const int64_t count = arguments.integer("--count", 1, kMostDives).value_or(1);
  const int64_t firstSeed =
      arguments.integer("--seed", 0, kHighestSeed).value_or(1 + std::random_device()() % kShortSeeds);

  DiscoveryOptions options;
  options.depth = askedDepth(arguments);
  options.overrides = arguments.list("--set");
  if (arguments.has("--from")) options.from = loadScene(arguments.text("--from"));
  prepareDestination(output, options.from.value_or(Scene()));
  if (format) prepareDestination(sheet, options.from.value_or(Scene()));

  std::vector<TitledImage> strips;
  for (int64_t seed = firstSeed; seed < firstSeed + count; ++seed) {
    options.seed = seed;
    options.path = output;
    if (count > 1)
      options.path.replace_filename(
          fmt::format("{}-{}{}", output.stem().string(), seed, output.extension().string()));
    const Discovery found = discover(options, foregroundContext());
    printWarnings(found.warnings);
    fmt::print(stderr, "{}.\n", found.summary);
    saveScene(options.path, found.text);
    if (format)
      strips.push_back({fmt::format("{}   {}", options.path.filename().string(), found.summary),
                        stripOf(parseScene(found.text, options.path))});
  }
  if (!format) return;
  writeFileAtomically(sheet, encodePicture(stackSheets(strips), *format));
  fmt::print(stderr, "Wrote {}, with a row for each dive\n", sheet.string());
}

}  // namespace

Command discoverCommand() {
  std::vector<Option> options = withSceneOptions(
      {outputOption("The scene to write. With --count, each gets its seed added to this name"),
       {"--depth", "ZOOM", "About where it ends (default: 1e100, or what suits video.audio)"},
       {"--seed", "N", "The same seed gives the same dive (default: a new one)"},
       {"--from", "SCENE", "Start at this scene's last view, with its formula (default: the whole set)"},
       {"--count", "N", "How many dives, with seeds in a row (default: 1)"},
       {"--sheet", "PICTURE", "Also draw a sheet with a row for each dive"}});
  std::erase_if(options, [](const Option& option) { return option.isPositional(); });
  return {"discover",
          "Invent a dive that ends on a minibrot",
          std::move(options),
          {{"-o dive.yaml", "A new dive to about 1e100"},
           {"-o dive.yaml --count 6 --sheet dives.png", "Six to choose from"},
           {"-o song.yaml --set video.audio=song.flac", "One that lasts as long as the music"},
           {"-o ship.yaml --depth 1e40 --set fractal=burning_ship", "In another formula"}},
          runDiscover};
}

}  // namespace mandelreel
