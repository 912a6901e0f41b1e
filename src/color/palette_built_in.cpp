#include "color/palette_built_in.h"

#include <algorithm>
#include <cstdint>
#include <numbers>

#include "color/palette_gradient.h"

namespace mandelreel {
namespace {

/// Evenly spaced 0xRRGGBB stops on a closed curve.
template <uint32_t... Codes>
Palette loop() {
  std::vector<ColorStop> stops;
  for (const uint32_t code : {Codes...})
    stops.push_back({static_cast<double>(stops.size()) / sizeof...(Codes),
                     Rgb::fromBytes(code >> 16, code >> 8 & 255, code & 255)});
  return paletteOfStops(stops, {.curved = true});
}

/// A trip rises to white and cools again; the ramp only rises.
Palette fire() {
  constexpr auto kTrip =
      loop<0x080204, 0x4a0810, 0xa8180c, 0xec5a0c, 0xffb428, 0xfff6d0, 0xffa830, 0xc8380e, 0x581018>;
  Palette palette = kTrip();
  palette.ramp = tabulate([&](double u) { return palette.cycle[std::lround(u * Palette::kSteps * 5 / 9)]; },
                          Palette::kSteps, Palette::kSteps - 1);
  return palette;
}

Palette rainbow() {
  return paletteOfGradient([](double hue) { return fromHsv({hue, 1, 1}); });
}

/// Entry n is 0.6 + 0.4·cos(2π·(n − 1) / 50 + (0.9, 0.3, 0.2)).
Palette cosine() {
  constexpr size_t kPeriod = 50;
  constexpr double kStep = 2 * std::numbers::pi / kPeriod;
  const Gradient wave = cosineGradient(
      {Vec3{0.6, 0.6, 0.6}, {0.4, 0.4, 0.4}, {1, 1, 1}, {0.9 - kStep, 0.3 - kStep, 0.2 - kStep}});
  Palette palette = paletteOfGradient(wave);
  palette.entries = tabulate(wave, kPeriod, kPeriod);
  return palette;
}

Palette grey() {
  return paletteOfGradient([](double u) { return fromSrgbCodes({u, u, u}); });
}

struct BuiltIn {
  std::string_view name;
  Palette (*make)();
};

// Most run from dark to light and back: the eye reads a fractal's shape from lightness, not from hue.
constexpr BuiltIn kBuiltIns[] = {
    {"ember", loop<0x050818, 0x0b2555, 0x12688c, 0x5cbfbc, 0xfbf3d9, 0xf7b23b, 0xd5541c, 0x82163a, 0x2a0a2e>},
    {"fire", fire},
    {"glacier", loop<0x030a1c, 0x0c2c5e, 0x1f6cb0, 0x74c0ea, 0xf4fcff, 0xa9c4d8, 0x4f6f96, 0x1c2748>},
    {"aurora",
     loop<0x04081a, 0x08384a, 0x0f9474, 0x7ce8a0, 0xf0fcdc, 0x8cb8ec, 0x8a4fd0, 0x40177a, 0x150a38>},
    {"dusk", loop<0x0d0a2a, 0x35206e, 0x8a2f8c, 0xe0507a, 0xff9a62, 0xffe8b8, 0x9cb4d4, 0x3f5c9c, 0x182354>},
    {"lagoon",
     loop<0x02141f, 0x05475a, 0x0c9aa0, 0x7fe0cc, 0xfff6e0, 0xffb48c, 0xee5f58, 0x7c2848, 0x1e1430>},
    {"gilt", loop<0x07060a, 0x33200e, 0x8a5a18, 0xdca83c, 0xfff4cc, 0xc89a48, 0x5e421e, 0x0c0c16, 0x1c2c58,
                  0x4a6aa8, 0x182448>},
    {"verdigris",
     loop<0x0e0a08, 0x4a2012, 0xa8522a, 0xe8a06a, 0xfdf0dc, 0x9ad4bc, 0x3a9888, 0x16504e, 0x0a1e20>},
    {"orchid",
     loop<0x10061e, 0x3e1260, 0x8e2a9c, 0xe070c0, 0xffe6f0, 0xe6e08c, 0x6aa85a, 0x1c5446, 0x0c1c2a>},
    {"forest", loop<0x050f0a, 0x123a22, 0x3a7a32, 0xa4c456, 0xf8f4cc, 0xdcae5c, 0x96582a, 0x40220f>},
    {"peacock", loop<0x040620, 0x12228c, 0x1478d0, 0x2cd0c8, 0xd8f8c0, 0xe8b830, 0x7a4a14, 0x101810, 0x086048,
                     0x30b890, 0x5848b8, 0x28105c>},
    {"neon", loop<0x06020f, 0x3a0a78, 0xd818b0, 0xff8cb8, 0xfff0f8, 0xb030c8, 0x1c0848, 0x04061c, 0x0c48b8,
                  0x18d0f0, 0xe4fff8, 0x1888d8, 0x0c1458>},
    {"porcelain",
     loop<0x0a1440, 0x1c3c94, 0x6c94d4, 0xe4ecf4, 0xfffcf2, 0xe8d4a0, 0xfaf6ec, 0xa4bce0, 0x3058ac>},
    {"sakura", loop<0x1a0c16, 0x5a2238, 0xb8506c, 0xf4a4b0, 0xfff2ec, 0xc4d4c4, 0x6c8c90, 0x2c3a4c>},
    {"canyon", loop<0x1a0c0c, 0x5e2018, 0xb44a24, 0xe89450, 0xfae4bc, 0xc47a50, 0x6a3440, 0x241c3c, 0x2c5c84,
                    0x88bcd0, 0x48506c>},
    {"rainbow", rainbow},
    {"cosine", cosine},
    {"grey", grey},
};

}  // namespace

std::vector<std::string> builtInPaletteNames() {
  std::vector<std::string> names;
  for (const BuiltIn& builtIn : kBuiltIns) names.emplace_back(builtIn.name);
  return names;
}

std::optional<Palette> builtInPalette(std::string_view name) {
  const auto* found = std::ranges::find(kBuiltIns, name == "gray" ? "grey" : name, &BuiltIn::name);
  if (found == std::end(kBuiltIns)) return std::nullopt;
  return found->make();
}

}  // namespace mandelreel
