#include "color/palette.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "color/palette_built_in.h"
#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"
#include "core/files.h"
#include "core/text.h"

namespace mandelreel {
namespace {

constexpr size_t kLargestFile = 64 << 20;

struct TextFormat {
  std::string_view extension;
  Palette (*read)(const PaletteText&);
  bool holdsMany = false;
};

constexpr TextFormat kTextFormats[] = {
    {".map", readFractintPalette},           {".kfp", readKallesPalette}, {".kfr", readKallesPalette},
    {".ugr", readUltraFractalPalette, true}, {".ggr", readGimpGradient},  {".gpl", readGimpPalette},
};

constexpr std::string_view kPictureExtensions[] = {".png", ".jpg",  ".jpeg", ".bmp", ".gif",
                                                   ".tif", ".tiff", ".webp", ".tga", ".ppm"};

Palette readPaletteFile(const PaletteSource& source, const PictureReader& readPicture) {
  const SourceLocation file{source.file.string()};
  const std::string extension = lowerCase(source.file.extension().string());
  const auto* format = std::ranges::find(kTextFormats, extension, &TextFormat::extension);
  const bool isText = format != std::end(kTextFormats);
  if (!source.name.empty() && !(isText && format->holdsMany))
    throw InputError(file, fmt::format("holds one palette only; leave out '#{}'", excerpt(source.name)));
  if (isText) {
    const std::string text = withPlainSigns(decodeText(readFile(source.file, kLargestFile)));
    return format->read({file.file, split(text, '\n'), withPlainSigns(source.name)});
  }
  if (std::ranges::count(kPictureExtensions, extension) == 0) {
    std::string known;
    for (const TextFormat& each : kTextFormats) known += fmt::format("{}, ", each.extension);
    throw InputError(file, fmt::format("not a palette format; use {}or a picture such as .png", known));
  }
  if (!readPicture) throw InputError(file, "a picture cannot be a palette here");
  return paletteOfPicture(readPicture(source.file));
}

Palette easedPalette(const std::vector<Rgb>& colors) {
  const auto codeAt = [&](double place) {
    const auto before = static_cast<size_t>(place);
    const double share = 0.5 - 0.5 * std::cos(std::numbers::pi * (place - static_cast<double>(before)));
    const Rgb from = colors[before % colors.size()], to = colors[(before + 1) % colors.size()];
    const auto code = [&](float Rgb::*part) {
      return std::lerp(linearToSrgb(from.*part), linearToSrgb(to.*part), share);
    };
    return fromSrgbCodes({code(&Rgb::r), code(&Rgb::g), code(&Rgb::b)});
  };
  const auto count = static_cast<double>(colors.size());
  return {colors, tabulate([&](double u) { return codeAt(u * count); }, Palette::kSteps, Palette::kSteps),
          tabulate([&](double u) { return codeAt(u * (count - 1)); }, Palette::kSteps, Palette::kSteps - 1)};
}

Palette paletteOfList(const PaletteSource& source) {
  if (source.colors.empty()) throw InputError("the list needs at least one colour");
  if (source.eased) return easedPalette(source.colors);
  if (source.positions.empty()) return paletteOfColors(source.colors);
  std::vector<ColorStop> stops;
  for (size_t i = 0; i < source.colors.size(); ++i)
    stops.push_back({source.positions.at(i), source.colors[i]});
  Palette palette = paletteOfGradient(openGradient(stops));
  if (stops.back().position - stops.front().position < 1) palette.cycle = paletteOfStops(stops).cycle;
  palette.entries = source.colors;
  return palette;
}

Palette namedPalette(const std::string& name) {
  if (auto palette = builtInPalette(lowerCase(name))) return *std::move(palette);
  throw InputError(
      fmt::format("none is named '{}'; {}", excerpt(name), didYouMean(name, builtInPaletteNames())));
}

std::vector<Rgb> crossFade(std::vector<Rgb> from, const std::vector<Rgb>& to, double share) {
  for (size_t i = 0; i < from.size(); ++i) from[i] = mixInOklab(from[i], to[i], share);
  return from;
}

/// `entries` repeated to `length`, and turned so that `offset` picks the same colour for each count as
/// before.
std::vector<Rgb> repeated(const std::vector<Rgb>& entries, size_t length, double offset) {
  const double trip = offset - std::floor(offset);
  const size_t count = entries.size();
  const size_t turn = std::lround(trip * count) + count - std::lround(trip * length) % count;
  std::vector<Rgb> longer(length);
  for (size_t i = 0; i < length; ++i) longer[i] = entries[(i + turn) % count];
  return longer;
}

}  // namespace

std::vector<std::string> paletteExtensions() {
  std::vector<std::string> extensions;
  for (const TextFormat& format : kTextFormats) extensions.emplace_back(format.extension);
  extensions.insert(extensions.end(), std::begin(kPictureExtensions), std::end(kPictureExtensions));
  return extensions;
}

Palette loadPalette(const PaletteSource& source, const PictureReader& readPicture) {
  try {
    switch (source.kind) {
      case PaletteSource::Kind::File:
        return readPaletteFile(source, readPicture);
      case PaletteSource::Kind::List:
        return paletteOfList(source);
      case PaletteSource::Kind::Cosine:
        return paletteOfGradient(cosineGradient(source.cosine));
      default:
        return namedPalette(source.name);
    }
  } catch (const InputError& fault) {
    throw InputError(source.where, fmt::format("palette: {}", fault.what()));
  }
}

Palette blendedPalette(const std::vector<Palette>& palettes, const PaletteFade& fade) {
  ColorSettings settings;
  static_cast<PaletteFade&>(settings) = fade;
  return blendedPalette(palettes, settings);
}

Palette blendedPalette(const std::vector<Palette>& palettes, const ColorSettings& settings) {
  const Palette& from = palettes.at(settings.palette);
  const double share = settings.paletteMix;
  if (share <= 0 || settings.palette == settings.nextPalette) return from;
  const Palette& to = palettes.at(settings.nextPalette);
  if (share >= 1) return to;

  // Two lists of bands repeat together only after their least common multiple.
  constexpr size_t kMostEntries = 1 << 16;
  const size_t length = settings.mode == ColorMode::Bands
                            ? std::min(std::lcm(from.entries.size(), to.entries.size()), kMostEntries)
                            : 1;
  const double offset = settings.mode == ColorMode::Bands ? settings.offset : 0;
  return {.entries =
              crossFade(repeated(from.entries, length, offset), repeated(to.entries, length, offset), share),
          .cycle = crossFade(from.cycle, to.cycle, share),
          .ramp = crossFade(from.ramp, to.ramp, share)};
}

}  // namespace mandelreel
