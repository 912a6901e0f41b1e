// Each part of a layer against its definition, through the Colorist.
#include <gtest/gtest.h>

#include <map>
#include <numbers>
#include <numeric>

#include "color/colorist.h"
#include "color/layers/parts.h"
#include "color/ranks.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

constexpr size_t kRun = kChunk + 48;  // more than one chunk
constexpr double kTurn = 2 * std::numbers::pi, kHigh = 400, kLightAngle = 30;

double fractional(double value) { return value - std::floor(value); }

/// Every sample differs from its neighbours in every channel.
struct MadeUpSample {
  explicit MadeUpSample(size_t index) : i(static_cast<double>(index)) {}
  double i, count = 3.013 + 0.377 * i;
  double angle = fractional(0.011 + 0.0731 * i), stripes = fractional(0.02 + 0.193 * i),
         trap = fractional(0.4 + 0.311 * i);
  double heading = 0.1 + 0.237 * i, pixelsAway = 0.05 + 0.021 * i;
};

/// Its sRGB code is the place on it: in red for a trip or a ramp, and in green for a ramp only.
Palette codedPlaces() {
  Palette palette;
  for (size_t i = 0; i < Palette::kSteps; ++i) {
    const float alongRamp = srgbToLinear(static_cast<float>(i) / (Palette::kSteps - 1));
    palette.cycle.push_back({srgbToLinear(static_cast<float>(i) / Palette::kSteps), 0, 0});
    palette.ramp.push_back({alongRamp, alongRamp, 0});
  }
  palette.entries = {Rgb()};
  return palette;
}

template <class Row>
size_t rowNamed(std::span<const Row> table, std::string_view name) {
  return std::ranges::find(table, name, &Row::name) - table.begin();
}

LayerSettings layerOf(std::string_view source, std::string_view shape = "clamp", double period = 1) {
  LayerSettings layer;
  layer.source = rowNamed(layerSources(), source);
  layer.shape = rowNamed(layerShapes(), shape);
  layer.period = period;
  return layer;
}

Image layered(ColorSettings color, const Fits& fits = {}, double countsFrom = 0, float weight = 1) {
  Samples samples;
  samples.reset(kRun, {kAngle, kSlopeX, kSlopeY, kStripes, kTrap});
  for (size_t i = 0; i < kRun; ++i) {
    const MadeUpSample s(i);
    samples.counts[i] = countsFrom + s.count;
    const std::array values{s.angle, std::cos(s.heading) / s.pixelsAway, std::sin(s.heading) / s.pixelsAway,
                            s.stripes, s.trap};
    for (size_t k = 0; k < values.size(); ++k) samples.channels[k][i] = static_cast<float>(values[k]);
  }
  color.lightAngle = kLightAngle;
  Image image({kRun, 1});
  Colorist({color, int64_t{1} << 60, false, {1, static_cast<int>(kHigh)}}, {codedPlaces()}, fits)
      .add(samples.run(0, kRun), {kRun}, weight, LightRows::of(image));
  return image;
}

ColorSettings colorOfLayers(std::vector<LayerSettings> layers) {
  ColorSettings color;
  color.layers = std::move(layers);
  return color;
}

double codeOf(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

using OfSample = std::function<double(const MadeUpSample&)>;

void expectCodes(const ColorSettings& color, const OfSample& wanted, const Fits& fits = {},
                 double countsFrom = 0) {
  forEachSimdTarget([&] {
    const Image image = layered(color, fits, countsFrom);
    for (int i = 0; i < image.width(); ++i) {
      const double code = wanted(MadeUpSample(i));
      const bool isAtSeam = layerShapes()[color.layers[0].shape].goesRound && code > 0.999;
      if (!isAtSeam) ASSERT_NEAR(codeOf(image.at(i, 0).r), code, 0.001) << "sample " << i;
    }
  });
}

TEST(Layers, EverySourceReadsWhatItNames) {
  constexpr double kLight = kLightAngle / 360 * kTurn;
  const std::map<std::string_view, std::pair<double, OfSample>> sources{
      {"count", {200, [](auto& s) { return s.count; }}},
      {"whole_count", {200, [](auto& s) { return std::floor(s.count); }}},
      {"fraction", {1, [](auto& s) { return fractional(s.count); }}},
      {"angle", {1, [](auto& s) { return s.angle; }}},
      {"distance", {20, [](auto& s) { return s.pixelsAway / kHigh * 1000; }}},
      {"slope", {1, [](auto& s) { return 0.5 + 0.5 * std::cos(s.heading - kLight); }}},
      {"stripes", {1, [](auto& s) { return s.stripes; }}},
      {"trap", {1, [](auto& s) { return s.trap; }}},
      {"direction", {1, [](auto& s) { return fractional((s.heading - kLight) / kTurn); }}},
  };
  for (const LayerSource& source : layerSources()) {
    SCOPED_TRACE(source.name);
    const auto& row = sources.at(source.name);
    expectCodes(colorOfLayers({layerOf(source.name, "clamp", row.first)}),
                [&](auto& s) { return row.second(s) / row.first; });
  }
}

TEST(Layers, EveryCurveBendsAsItsFormulaSays) {
  // A period that is 50 throughout, and counts that are spread evenly from 0 to 200.
  std::vector<double> even(2001);
  for (size_t i = 0; i < even.size(); ++i) even[i] = static_cast<double>(i) / 10;
  const Ranking ranking(even);
  const Fits fits{std::make_shared<ShadingCurve>(std::vector<ShadingCurve::Knot>{{0, 50}, {1000, 50}}),
                  {{0, ranksBetween(ranking, ranking, 0)}}};
  const std::map<std::string_view, std::function<double(double)>> curves{
      {"linear", [](double v) { return v; }},
      {"sqrt", [](double v) { return std::sqrt(v); }},
      {"cbrt", [](double v) { return std::cbrt(v); }},
      {"log", [](double v) { return std::log1p(v); }},
      {"inverse", [](double v) { return 1 / v; }},
      {"auto", [&](double v) { return fits.curve->tripsAt(0) + v / 50; }},
      {"equalized", [](double v) { return std::max(v, 4.2) / 200; }},
  };
  for (size_t row = 0; row < layerCurves().size(); ++row) {
    SCOPED_TRACE(layerCurves()[row].name);
    const auto& bent = curves.at(layerCurves()[row].name);
    LayerSettings layer = layerOf("count", "triangle", 0.9);
    layer.curve = row;
    layer.offset = 0.2;
    expectCodes(
        colorOfLayers({layer}),
        [&](auto& s) { return 1 - std::abs(2 * fractional(bent(s.count + 5) / 0.9 + 0.2) - 1); }, fits, 5);
  }
}

TEST(Layers, EveryShapeRunsThroughThePalette) {
  const std::map<std::string_view, std::function<double(double)>> shapes{
      {"saw", [](double v) { return fractional(v); }},
      {"triangle", [](double v) { return 1 - std::abs(2 * fractional(v) - 1); }},
      {"sine", [](double v) { return 0.5 - 0.5 * std::cos(kTurn * v); }},
      {"square", [](double v) { return fractional(v) < 0.5 ? 0 : 1; }},
      {"tube", [](double v) { return std::sqrt(1 - std::pow(2 * fractional(v) - 1, 2)); }},
      {"clamp", [](double v) { return std::clamp(v, 0.0, 1.0); }},
  };
  for (const LayerShape& shape : layerShapes()) {
    SCOPED_TRACE(shape.name);
    LayerSettings layer = layerOf("count", shape.name, 41);
    layer.offset = -0.7;
    const ColorSettings color = colorOfLayers({layer});
    expectCodes(color, [&](auto& s) { return shapes.at(shape.name)(s.count / 41 - 0.7); });
    EXPECT_EQ(layered(color).at(130, 0).g == 0, shape.name == "saw");
  }
}

TEST(Layers, EveryBlendIsThatOfTheW3C) {
  const auto hardLight = [](double b, double a) { return a <= 0.5 ? 2 * a * b : 1 - 2 * (1 - a) * (1 - b); };
  const std::map<std::string_view, std::function<double(double, double)>> blends{
      {"normal", [](double, double a) { return a; }},
      {"multiply", [](double b, double a) { return a * b; }},
      {"screen", [](double b, double a) { return 1 - (1 - a) * (1 - b); }},
      {"overlay", [&](double b, double a) { return hardLight(a, b); }},
      {"hard_light", hardLight},
      {"soft_light",
       [](double b, double a) {
         const double d = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : std::sqrt(b);
         return a <= 0.5 ? b - (1 - 2 * a) * b * (1 - b) : b + (2 * a - 1) * (d - b);
       }},
      {"add", [](double b, double a) { return a + b; }},
  };
  for (size_t row = 0; row < layerBlends().size(); ++row) {
    SCOPED_TRACE(layerBlends()[row].name);
    const auto& blend = blends.at(layerBlends()[row].name);
    LayerSettings top = layerOf("stripes");
    top.blend = row;
    for (const double opacity : {1.0, 0.6, 0.0}) {
      top.opacity = opacity;
      expectCodes(colorOfLayers({layerOf("angle"), top}),
                  [&](auto& s) { return std::lerp(s.angle, blend(s.angle, s.stripes), opacity); });
      expectCodes(colorOfLayers({top}), [&](auto& s) { return opacity * blend(0, s.stripes); });
    }
  }
}

TEST(Layers, OnlyThoseWithTheScenesPaletteFollowItsOffset) {
  ColorSettings color = colorOfLayers({layerOf("angle", "saw")});
  color.offset = 0.3;
  expectCodes(color, [](auto& s) { return fractional(s.angle + 0.3); });
  color.layers[0].palette = PaletteFade();
  expectCodes(color, [](auto& s) { return s.angle; });
}

TEST(Layers, AGainPassesWhite) {
  LayerSettings layer = layerOf("angle");
  layer.gain = 3;
  expectCodes(colorOfLayers({layer}), [](auto& s) { return 3 * s.angle; });
}

TEST(Layers, ACountKeepsItsFractionAtATrillion) {
  expectCodes(
      colorOfLayers({layerOf("count", "saw", 8)}), [](auto& s) { return fractional(s.count / 8); }, {}, 1e12);
}

TEST(Layers, SofteningGivesTheMeanWhereSamplesAreTooFewForThePattern) {
  LayerSettings layer = layerOf("angle");
  layer.soften = 2;
  const ColorSettings color = colorOfLayers({layer});
  const auto softened = [](const MadeUpSample& s, double spacing) {
    return std::lerp(1 / std::numbers::sqrt3, s.angle, 1 / (1 + std::pow(2 * spacing / s.pixelsAway, 4)));
  };
  expectCodes(color, [&](auto& s) { return softened(s, 1); });
  EXPECT_NEAR(codeOf(16 * layered(color, {}, 0, 1.F / 16).at(20, 0).r), softened(MadeUpSample(20), 0.25),
              0.001);
}

TEST(Layers, AskForNoMoreThanTheyRead) {
  const auto needsOf = [](std::string_view source) { return LookNeeds(colorOfLayers({layerOf(source)})); };
  EXPECT_EQ(needsOf("fraction").channels, ChannelSet());
  EXPECT_EQ(needsOf("trap").channels, ChannelSet{kTrap});
  EXPECT_EQ(needsOf("slope").channels, kSlopes);
  EXPECT_FALSE(needsOf("slope").zoom);
  EXPECT_TRUE(needsOf("distance").zoom);
}

TEST(Ranks, MoveEvenlyFromOneViewToTheNext) {
  const auto evenFrom = [](double first) {
    std::vector<double> values(1001);
    std::iota(values.begin(), values.end(), first);
    return Ranking(values);
  };
  for (const double share : {0.0, 0.25, 1.0})
    EXPECT_NEAR(ranksBetween(evenFrom(0), evenFrom(400), share)(600), 0.6 - 0.4 * share, 0.002);
  EXPECT_EQ(ranksBetween(Ranking(), Ranking(), 0.5)(7), 0.5);
}

}  // namespace
}  // namespace mandelreel::test
