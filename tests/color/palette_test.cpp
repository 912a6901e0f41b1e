#include "color/palette.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "color/palette_gradient.h"
#include "support/scratch_folder.h"

namespace mandelreel {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr size_t kHalf = Palette::kSteps / 2;

MATCHER_P3(HasCodes, red, green, blue, "") {
  const Vec3 codes = Vec3{linearToSrgb(arg.r), linearToSrgb(arg.g), linearToSrgb(arg.b)} * 255;
  *result_listener << "it is " << codes.x << " " << codes.y << " " << codes.z;
  return length(codes - Vec3{1.0 * red, 1.0 * green, 1.0 * blue}) < 0.9;
}

Palette named(const std::string& name) { return loadPalette({.name = name}); }

Palette listed(const std::vector<Rgb>& colors, const std::vector<double>& positions = {}) {
  return loadPalette({.kind = PaletteSource::Kind::List, .colors = colors, .positions = positions});
}

Palette fromFile(const std::string& file, const std::string& text, const std::string& name = "") {
  const test::ScratchFolder folder;
  return loadPalette({.kind = PaletteSource::Kind::File,
                      .name = name,
                      .file = folder.write(file, text),
                      .where = {"scene.yaml", 3, 12}});
}

TEST(Oklab, MatchesThePublishedValues) {
  EXPECT_LT(length(toOklab({1, 1, 1}) - Vec3{1, 0, 0}), 1e-4);
  EXPECT_LT(length(toOklab({1, 0, 0}) - Vec3{0.62796, 0.22486, 0.12585}), 1e-4);
  EXPECT_THAT(fromOklab(toOklab(Rgb::fromBytes(12, 200, 99))), HasCodes(12, 200, 99));
}

TEST(BuiltInPalettes, HaveNoSeamAndRealContrast) {
  ASSERT_GE(builtInPaletteNames().size(), 12U);
  for (const std::string& name : builtInPaletteNames()) {
    const Palette palette = named(name);
    double longestStep = 0;
    double furthest = 0;
    for (size_t i = 0; i < Palette::kSteps; ++i) {
      const Vec3 lab = toOklab(palette.cycle[i]);
      longestStep = std::max(longestStep, length(lab - toOklab(palette.cycle[(i + 1) % Palette::kSteps])));
      furthest = std::max(furthest, length(lab - toOklab(palette.cycle[0])));
    }
    EXPECT_LT(longestStep, 0.04) << name;
    EXPECT_GT(furthest, 0.4) << name;
  }
}

TEST(BuiltInPalettes, FollowTheClassicFormulas) {
  const auto rainbow = named("rainbow").entries;
  ASSERT_EQ(rainbow.size(), 256U);
  EXPECT_THAT(rainbow[0], HasCodes(255, 0, 0));
  EXPECT_THAT(rainbow[64], HasCodes(127.5, 255, 0));
  EXPECT_THAT(rainbow[128], HasCodes(0, 255, 255));
  EXPECT_THAT(rainbow[224], HasCodes(255, 0, 191.25));

  const auto grey = named("Gray").entries;
  ASSERT_EQ(grey.size(), 256U);
  for (int n = 0; n < 256; ++n) EXPECT_THAT(grey[n], HasCodes(n, n, n));

  const auto cosine = named("cosine").entries;
  for (int n = 1; n <= 128; ++n) {
    const auto code = [n](double phase) { return 255 * (0.6 + 0.4 * std::cos(0.125662 * (n - 1) + phase)); };
    EXPECT_THAT(cosine[n % cosine.size()], HasCodes(code(0.9), code(0.3), code(0.2))) << n;
  }
}

TEST(BuiltInPalettes, SuggestTheNameThatWasMeant) {
  EXPECT_THAT([] { named("embr"); }, ThrowsMessage<InputError>(HasSubstr("'ember'")));
}

TEST(ListedPalettes, BlendInOklab) {
  const Palette palette = listed({{0, 0, 0}, {1, 1, 1}});
  EXPECT_EQ(palette.entries, (std::vector<Rgb>{{0, 0, 0}, {1, 1, 1}}));
  EXPECT_NEAR(palette.ramp[kHalf].g, 0.125, 1e-3);  // lightness ½, cubed
  EXPECT_THAT(palette.ramp.back(), HasCodes(255, 255, 255));
  EXPECT_THAT(palette.cycle[kHalf], HasCodes(255, 255, 255));
  EXPECT_THAT(listed({{1, 0, 0}}).cycle[77], HasCodes(255, 0, 0));
}

TEST(ListedPalettes, KeepTheirPositions) {
  const Palette palette = listed({{1, 0, 0}, {0, 0, 1}}, {0.25, 0.5});
  EXPECT_THAT(palette.ramp[0], HasCodes(255, 0, 0));
  EXPECT_THAT(palette.ramp[kHalf], HasCodes(0, 0, 255));
  EXPECT_THAT(palette.cycle[kHalf / 2], HasCodes(255, 0, 0));
  EXPECT_THAT(palette.cycle[kHalf], HasCodes(0, 0, 255));
}

TEST(CosinePalettes, FollowTheirCoefficients) {
  const Palette palette = loadPalette({.kind = PaletteSource::Kind::Cosine,
                                       .cosine = {Vec3{0.5, 0.5, 0.2}, {0.5, 0.1, 0}, {1, 2, 1}, {0, 0, 0}}});
  EXPECT_THAT(palette.cycle[0], HasCodes(255, 153, 51));
  EXPECT_THAT(palette.cycle[kHalf / 2], HasCodes(127.5, 102, 51));
}

TEST(CrossFade, StartsFromEachCountsOwnBand) {
  const std::vector<Palette> palettes{listed({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}),
                                      listed({{0, 0, 0}, {1, 1, 1}})};
  ColorSettings settings;
  settings.mode = ColorMode::Bands;
  settings.nextPalette = 1;
  settings.paletteMix = 1e-6;
  settings.offset = 0.34;
  const auto entries = blendedPalette(palettes, settings).entries;
  for (size_t n = 0; n < 12; ++n) {
    const Rgb shown = entries[(n + std::lround(0.34 * entries.size())) % entries.size()];
    EXPECT_LT(length(toOklab(shown) - toOklab(palettes[0].entries[(n + 1) % 3])), 0.01) << n;
  }
  settings.paletteMix = 0.5;
  EXPECT_NEAR(toOklab(blendedPalette(palettes, settings).cycle[0]).x, 0.628 / 2, 0.002);
}

TEST(PaletteFiles, Fractint) {
  const auto entries = fromFile("a.MAP", "; mine\r\n  1 2\t3  made in 1993\r\n\r\n255 0 7;x\r\n\x1a").entries;
  EXPECT_THAT(entries, testing::ElementsAre(HasCodes(1, 2, 3), HasCodes(255, 0, 7)));
}

TEST(PaletteFiles, KallesFraktalerListsBlueFirst) {
  const auto entries = fromFile("a.kfp", "MultiColors: 9\r\nColors: 1,2,3,250,128,0,\r\n").entries;
  EXPECT_THAT(entries, testing::ElementsAre(HasCodes(3, 2, 1), HasCodes(0, 128, 250)));
}

TEST(PaletteFiles, UltraFractalPicksByName) {
  const std::string text =
      "first {\ngradient:\n title=\"a } color=1\" index=0 color=255 index=200\n color=16711680\n"
      "opacity:\n smooth=no index=0 opacity=255\n}\n\nSecond one {\ngradient:\n index=-100 color=65280\n"
      " index=100 color=0\n}\n";
  EXPECT_THAT(fromFile("a.ugr", text).cycle[0], HasCodes(255, 0, 0));
  EXPECT_THAT(fromFile("a.ugr", text).cycle[kHalf / 2], HasCodes(127.5, 0, 127.5));
  EXPECT_THAT(fromFile("a.ugr", text, "second one").cycle[3 * kHalf / 2], HasCodes(0, 255, 0));
  EXPECT_THAT([&] { fromFile("a.ugr", text, "frist"); }, ThrowsMessage<InputError>(HasSubstr("'first'")));
}

TEST(PaletteFiles, GimpHasMidpointsCurvesAndHueRoutes) {
  const auto ramp = [](const std::string& segment) {
    return fromFile("a.ggr", "GIMP Gradient\nName: x\n1\n" + segment).ramp;
  };
  EXPECT_THAT(ramp("0 0.25 1 0 0 0 1 1 1 1 1 0 0")[kHalf / 2], HasCodes(127.5, 127.5, 127.5));
  EXPECT_THAT(ramp("0 0.25 1 0 0 0 1 1 0 0 1 1 0")[kHalf], HasCodes(255 * std::sqrt(0.5), 0, 0));
  EXPECT_THAT(ramp("0 0.5 1 0 0 0 1 1 0 0 1 3 0")[kHalf], HasCodes(255 * std::sqrt(0.75), 0, 0));
  EXPECT_THAT(ramp("0 0.6 1 0 0 1 1 1 0 0 1 5 0")[kHalf], HasCodes(0, 0, 255));
  EXPECT_THAT(ramp("0 0.5 1 1 0 0 1 0 0 1 1 0 1")[kHalf], HasCodes(0, 255, 0));
  EXPECT_THAT(ramp("0 0.5 1 1 0 0 1 0 0 1 1 0 2")[kHalf], HasCodes(255, 0, 255));
}

TEST(PaletteFiles, APictureIsReadAlongItsLongerSide) {
  Image tall({1, 3});
  tall.set(0, 1, {0, 1, 0});
  tall.set(0, 2, {0, 0, 1});
  const Palette palette = loadPalette({.kind = PaletteSource::Kind::File, .name = "", .file = "ramp.png"},
                                      [&](const std::filesystem::path&) { return tall; });
  EXPECT_NEAR(palette.ramp[kHalf].g, 1, 0.01);
  EXPECT_THAT(palette.ramp.back(), HasCodes(0, 0, 255));
}

TEST(PaletteFiles, FaultsNameThePlaceAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases{
      {"a.map", "", "a.map: no colours"},
      {"a.map", "0 0 0\n1 2\n", "a.map:2:1: a colour needs three"},
      {"a.map", "0 0 300\n", "'300' is not a whole number from 0 to 255"},
      {"a.kfr", "Re: 0\n", "a.kfr: no 'Colors:' line"},
      {"a.kfp", "Colors: 1,2,3,4\n", "has 4 in all"},
      {"a.ugr", "x {\ngradient:\nindex=0 color=12\n", "no closing"},
      {"a.ugr", "x {\ngradient:\nindex=0 color=red\n}", "a.ugr:3:1: 'color=red'"},
      {"a.ggr", "GIMP Gradient\n2\n0 0.5 1 0 0 0 1 1 1 1 1 0 0\n", "2 segments are promised, but 1 follow"},
      {"a.ggr", "hello", "starts with the line"},
      {"a.pal", "", "use .map, "}};
  for (const auto& bad : cases)
    EXPECT_THAT([&] { fromFile(bad[0], bad[1]); },
                ThrowsMessage<InputError>(AllOf(HasSubstr("scene.yaml:3:12: "), HasSubstr(bad[2]))));
}

TEST(PaletteFiles, PastedSpacesAreSpaces) {
  for (const std::string space : {"\u00a0", "\u202f", "\u2009", "\xa0"}) {
    const std::string lines = fmt::format("255{0}0 0\n{0}0 128{0}0\n0 0 255\n", space);
    for (const Palette& palette : {fromFile("a.map", lines), fromFile("a.gpl", "GIMP Palette\n" + lines)}) {
      EXPECT_THAT(palette.entries,
                  testing::ElementsAre(HasCodes(255, 0, 0), HasCodes(0, 128, 0), HasCodes(0, 0, 255)));
    }
  }
}

TEST(PaletteFiles, GimpPalettesHaveFieldsCommentsAndNames) {
  const std::string head = "GIMP Palette\r\nName: 1 2 3\r\nColumns: 3\r\n#4 5 6\r\n\r\n";
  EXPECT_THAT(fromFile("a.GPL", head + "255   0   0\tRed: 50\r\n  0 128   7\r\n").entries,
              testing::ElementsAre(HasCodes(255, 0, 0), HasCodes(0, 128, 7)));
  for (const char* line : {"1 2", "1 2 300", "1 two 3"})
    EXPECT_THAT([&] { fromFile("a.gpl", head + line); }, ThrowsMessage<InputError>(HasSubstr("a.gpl:6")));
  EXPECT_THAT([&] { fromFile("a.gpl", head); }, ThrowsMessage<InputError>(HasSubstr("no colours")));
}

}  // namespace
}  // namespace mandelreel
