// Looks, shaders and imported colours in whole pictures.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>
#include <numeric>

#include "render/changes.h"
#include "render/pictures.h"
#include "scene/importer.h"
#include "scene/look_files.h"

namespace mandelreel::test {
namespace {

constexpr int kWide = 48, kTall = 27;
constexpr double kOneTurn = 2 * std::numbers::pi;
constexpr const char* kShore =
    "center: [-0.2, 0.9]\nzoom: 5\niterations: 60\nquality: {samples: 1}\nvideo: {size: 48x27}\n";

/// A pixel of that view, by plain iteration. Its count is 0 if it lies near the set.
struct Escaped {
  Escaped(int column, int row, double bailout) : x(column + 0.5), y(row + 0.5) {
    constexpr double kPixel = 4.0 / (5 * kTall);
    const std::complex<double> c =
        std::complex(-0.2, 0.9) + kPixel * std::complex(x - kWide / 2.0, kTall / 2.0 - y);
    std::complex<double> z, dz;
    for (int n = 1; n < 20 && whole == 0; ++n) {
      dz = 2.0 * z * dz + 1.0;
      z = z * z + c;
      if (std::abs(z) > bailout) whole = n;
    }
    const double height = std::log(std::abs(z));
    fraction = std::clamp(1 - std::log2(height / std::log(bailout)), 0.0, 1.0);
    angle = std::arg(-z) / kOneTurn + 0.5;
    away = z / dz * height / kPixel;
  }

  double x, y, whole = 0, fraction, angle;
  std::complex<double> away;  ///< from the set, in pixels, y up
};

/// The share of the pixels whose green is not that sRGB code.
double shareWrong(const Image& image, const std::function<double(const Escaped&)>& code, double bailout = 256,
                  double tolerance = 0.01) {
  double wrong = 0, seen = 0;
  for (int y = 0; y < kTall; ++y) {
    for (int x = 0; x < kWide; ++x) {
      const Escaped sample(x, y, bailout);
      if (sample.whole == 0) continue;
      ++seen;
      wrong += std::abs(linearToSrgb(image.at(x, y).g) - code(sample)) > tolerance ? 1 : 0;
    }
  }
  return wrong / seen;
}

std::string shadedScene(const std::string& value) {
  return fmt::format(
      "{}color:\n  palette: [black, white]\n  uniforms: {{gain: 0}}\n  shader: |\n    uniform float gain;\n"
      "    vec3 colour(void) {{ return sRGB2linear(vec3({})) + 0.0 * gain; }}\n"
      "keyframes: [{{time: 2, color: {{uniforms: {{gain: 1}}}}}}]\n",
      kShore, value);
}

TEST(Shaders, ReadWhatPlainIterationGives) {
  const std::pair<const char*, std::function<double(const Escaped&)>> cases[] = {
      {"float(getN0() - 1024u + getN1()) / 20.0", [](auto& s) { return s.whole / 20; }},
      {"getNF()", [](auto& s) { return s.fraction; }},
      {"getT() * gain", [](auto& s) { return s.angle / 2; }},
      {"min(length(getDE()) / 8.0, 1.0)", [](auto& s) { return std::min(std::abs(s.away) / 8, 1.0); }},
      {"0.5 + 0.5 * normalize(getDE()).x", [](auto& s) { return 0.5 + 0.5 * std::cos(std::arg(s.away)); }},
      {"getCoord().x / float(getImageSize().x)", [](auto& s) { return s.x / kWide; }},
      {"getTime() * getZoomLog2() / 4.0", [](auto&) { return std::log2(5) / 4; }},
      {"hsv2sRGB(vec3(1.0 / 12.0, 1.0, 0.8)).g", [](auto&) { return 0.4; }},
  };
  for (const auto& [value, code] : cases)
    EXPECT_LT(shareWrong(pictureOf(shadedScene(value), {}, 1), code), 0.01) << value;
}

TEST(Shaders, ColourTheInsideTooAndAreAveragedAfterwards) {
  const std::string scene = shadedScene("getN1() == 0xffffffffu ? 0.5 : float(getN0() & 1u)");
  EXPECT_NEAR(linearToSrgb(pictureOf(scene, {"center=[0, 0]"}).at(24, 13).g), 0.5, 0.002);
  const std::vector<float> codes = codesOf(pictureOf(scene, {"center=[1, 1]", "quality.samples=2"}));
  EXPECT_THAT(codes, testing::Contains(testing::FloatNear(187.5, 0.5)));  // half of white's light
}

TEST(Shaders, AgreeWithLayersAndWorkFromTiles) {
  const std::string dive =
      "center: [-0.7756838, 0.1364674]\nzoom: 1e3\nvideo: {size: 64x36}\nkeyframes: [{time: 1, zoom: 2e3}]\n";
  Renderer shaded =
      rendererFor(dive + "color: {shader: 'vec3 colour(void) { return scenePalette(getStripes()); }'}");
  EXPECT_THAT(shaded.ways(), testing::ElementsAre(testing::Field(&Renderer::Way::how, "from shared tiles")));
  EXPECT_LT(
      rmsDifference(shaded.frame(9), rendererFor(dive + "color: {layers: {a: {source: stripes}}}").frame(9)),
      1);
  EXPECT_LT(rmsDifference(pictureOf(dive + "color: {shader: 'vec3 colour(void) { return scenePalette(0.5 * "
                                           "getHistogram(float(getN0() - 1024u) + getNF())); }'}"),
                          pictureOf(dive + "color: {layers: {a: {curve: equalized, period: 2}}}")),
            2);
}

TEST(Shaders, AFaultIsASceneErrorAtItsLine) {
  const auto expectError = [](const std::string& yaml, const char* pattern) {
    EXPECT_THAT([&] { rendererFor(yaml); },
                testing::ThrowsMessage<InputError>(testing::ContainsRegex(pattern)));
  };
  expectError("zoom: 2\ncolor:\n  shader: |\n    // é\n    vec3 colour(void)\n    { return nothing; }\n",
              "scene.yaml:6:.*nothing.*line 3 of the shader");
  expectError("color: {shader: 'vec3 color(void) { return vec3(1.0); }'}", "must define 'vec3 colour");
  expectError("color: {uniforms: {a: [1, 2]}, shader: 'uniform vec3 a; vec3 colour(void) { return a; }'}",
              "'a' takes 3");
}

/// Its palette goes from white to black and back.
Image kallesPicture(const std::string& lines) {
  const Dive dive =
      parseLocation(
          "Re: -0.2\nIm: 0.9\nZoom: 5\nIterations: 60\nImagPointsUp: 1\nColors: 255,255,255,0,0,0,\n" + lines,
          "a.kfr")
          .dive;
  return pictureOf(writeDive(dive), {"video.size=48x27", "quality.samples=1"}, 8);
}

TEST(ImportedColours, FollowKallesFraktalersMethods) {
  constexpr double kItsBailout = 10000;
  const auto count = [](const Escaped& s) { return s.whole - 1 + s.fraction; };
  const auto grey = [](double entry) { return 0.5 + 0.5 * std::cos(kOneTurn * entry / 1024); };
  const auto steepness = [](const Escaped& s) { return kWide / 640.0 / std::abs(s.away); };
  const std::pair<const char*, std::function<double(const Escaped&)>> cases[] = {
      {"IterDiv: 0.01\nColorOffset: 100", [&](auto& s) { return grey(count(s) / 0.01 + 100); }},
      {"IterDiv: 0.01\nFlat: 1", [&](auto& s) { return grey((s.whole - 1) / 0.01); }},
      {"IterDiv: 0.01\nColorPhaseStrength: 100",
       [&](auto& s) { return grey(count(s) / 0.01 + 1024 * s.angle); }},
      {"ColorMethod: 11\nIterDiv: 0.002", [&](auto& s) { return grey(std::pow(count(s), 0.25) / 0.002); }},
      {"ColorMethod: 8\nDifferences: 7\nIterDiv: 0.002",
       [&](auto& s) { return grey(std::sqrt(steepness(s)) / 0.002); }},
      {"IterDiv: 0.1\nMultiColor: 1\nMultiColors: 70\t0\t2,-40\t0\t2,",
       [&](auto& s) { return (0.5 + 0.5 * std::sin(std::numbers::pi * count(s) / 0.1 / 70) + 0.4) / 2; }},
      {"IterDiv: 1e9\nColorOffset: 256\nDifferences: 7\nSlopes: 1\nSlopePower: 50\nSlopeRatio: "
       "80\nSlopeAngle: 0",
       [&](auto& s) {
         return 0.5 - 0.4 * std::atan(50 * steepness(s) * std::cos(std::arg(s.away))) / (kOneTurn / 4);
       }},
  };
  for (const auto& [lines, code] : cases)
    EXPECT_LT(shareWrong(kallesPicture(lines), code, kItsBailout, 0.015), 0.02) << lines;
}

/// The share of 6 × 6 blocks whose codes span more than a few steps.
double shareWithDetail(const Image& image) {
  const std::vector<float> codes = codesOf(image);
  double detailed = 0, blocks = 0;
  for (int top = 0; top + 6 <= image.height(); top += 6) {
    for (int left = 0; left + 6 <= image.width(); left += 6, ++blocks) {
      std::vector<float> block(36);
      for (int i = 0; i < 36; ++i)
        block[i] =
            codes[image.size().area() + static_cast<size_t>((top + i / 6) * image.width() + left + i % 6)];
      detailed += std::ranges::max(block) - std::ranges::min(block) > 12 ? 1 : 0;
    }
  }
  return detailed / blocks;
}

TEST(Looks, DifferAndShowShapeAtAnyDepth) {
  for (const std::string view :
       {"center: [-0.7756838, 0.1364674]\nzoom: 2e4", "center: [0, 1]\nzoom: 1e1000"}) {
    std::vector<std::vector<float>> earlier;
    for (const std::string& name : builtInLookNames()) {
      const Image image = pictureOf(view, {"video.size=48x30", "color.look=" + name});
      EXPECT_GT(shareWithDetail(image), name == "default" ? 0.7 : 0.25) << name << " at " << view;
      const std::vector<float> codes = codesOf(image);
      for (const std::vector<float>& other : earlier) EXPECT_GT(rmsDifference(codes, other), 15) << name;
      earlier.push_back(codes);
    }
  }
}

TEST(Looks, TheLightStaysOnTheScreenWhileTheViewTurns) {
  const std::string turn =
      "center: [-0.2, 1.8]\nzoom: 9\nvideo: {size: 48x27}\ncolor: {layers: {a: {source: slope, shape: clamp, "
      "palette: [black, white]}}}\n"
      "keyframes: [{time: 20, rotation: 100}]";
  Renderer inOrder = rendererFor(turn);
  for (int frame = 395; frame < 400; ++frame) inOrder.frame(frame);
  const Image tiled = inOrder.frame(400);
  EXPECT_EQ(rmsDifference(tiled, rendererFor(turn).frame(400)), 0);
  EXPECT_LT(rmsDifference(tiled, rendererFor(turn, {"quality.reuse=off"}).frame(400)), 1.5);
}

TEST(Looks, NeitherTheDefaultNorRanksFlickerInADive) {
  for (const std::string look : {"default", "atlas", "neon"}) {
    Renderer renderer = rendererFor(
        "center: [-0.7756838, 0.1364674]\nzoom: 1e3\nvideo: {size: 96x54}\nkeyframes: [{time: 2, zoom: 8e3}]",
        {"color.look=" + look});
    std::vector<double> means;
    for (int frame = 0; frame < 60; ++frame) {
      const std::vector<float> codes = codesOf(renderer.frame(frame));
      means.push_back(std::accumulate(codes.begin(), codes.end(), 0.0) / static_cast<double>(codes.size()));
    }
    for (size_t i = 2; i < means.size(); ++i)
      EXPECT_NEAR(means[i] - means[i - 1], means[i - 1] - means[i - 2], 1.5) << look << i;
    EXPECT_EQ(renderer.ways().at(0).how == "from shared tiles", look == "default");
  }
}

}  // namespace
}  // namespace mandelreel::test
