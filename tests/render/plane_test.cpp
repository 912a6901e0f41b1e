// Plane fractals through the renderer: direct frames, automatic values and tiles.
#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <numeric>

#include "core/simd_choice.h"
#include "render/pictures.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

const std::string kSeahorse = "[-0.743643887037158704752191506114774, 0.131825904205311970493132056385139]";
const std::string kSmall = "video: {size: 96x54, fps: 30}\n";
const std::vector<std::string> kDirect{"quality.reuse=off"},
    kTruth{"quality.reuse=off", "quality.samples=64"};

Image middleOf(const Image& image) {
  Image middle({12, 12});
  for (int y = 0; y < 12; ++y) {
    for (int x = 0; x < 12; ++x)
      middle.set(x, y, image.at(image.width() / 2 - 6 + x, image.height() / 2 - 6 + y));
  }
  return middle;
}

TEST(DirectFrame, SamplesAreAveragedInLinearLight) {
  // The Julia set of 0 is the unit disc, which takes π / 16 of a picture 4 wide.
  const Image image =
      rendererFor("{fractal: julia, c: [0, 0], color: {mode: binary}, video: {size: 16x16}}", kTruth).at(0);
  double light = 0;
  for (int y = 0; y < 16; ++y) light = std::accumulate(image.row(1, y), image.row(1, y) + 16, light);
  EXPECT_NEAR(light / 256, 1 - std::numbers::pi / 16, 0.002);
}

TEST(DirectFrame, ASymmetricJuliaSetIsTheSameAsWhenEveryPixelIsComputed) {
  const std::string scene =
      "{fractal: julia, iterations: 20, rotation: 20, quality: {samples: 1}, video: {size: 51x33}}";
  for (const char* power : {"power=2", "power=3", "power=4"}) {
    EXPECT_LT(rmsDifference(rendererFor(scene, {power}).at(0),
                            rendererFor(scene, {power, "center=[1e-30, 0]"}).at(0)),
              0.5);
  }
}

TEST(Auto, TheLimitLeavesNoFalseBlackAndIgnoresThePictureSize) {
  const std::string scene = kSmall + "center: " + kSeahorse + "\nkeyframes: [{time: 10, zoom: 1e20}]";
  Renderer automatic = rendererFor(scene), generous = rendererFor(scene, {"iterations=3000000"});
  Renderer large = rendererFor(scene, {"video.size=4k", "quality.samples=16"});
  for (const double time : {0.0, 1.3, 4.1, 7.7, 10.0}) {
    const auto black = [&](Renderer& renderer) { return std::ranges::count(renderer.raw(time).counts, -1); };
    EXPECT_LE(black(automatic) - black(generous), 96 * 54 / 300) << time;
    EXPECT_EQ(automatic.iterationsAt(time), large.iterationsAt(time));
  }
}

TEST(Auto, ACrackThinnerThanTheProbesIsNotLeftBlack) {
  const std::string scene = kSmall + "center: [-0.75, 0.003]\nzoom: 30\n";
  const auto black = [&](const std::vector<std::string>& settings) {
    return std::ranges::count(rendererFor(scene, settings).raw(0).counts, -1);
  };
  EXPECT_LE(black({}), black({"iterations=1000000"}) + 4);
  EXPECT_GT(black({"iterations=300"}), black({}) + 4);
}

TEST(Auto, ADiveThatSinksIntoTheShipsHullEndsAtALowLimit) {
  Renderer renderer = rendererFor(
      kSmall + "fractal: burning_ship\nkeyframes: [{time: 10, center: [0.0123, -0.9876], zoom: 1e13}]");
  EXPECT_LE(renderer.iterationsAt(10), 10000);
}

TEST(Auto, AHardCutLeavesTheShotBeforeItAlone) {
  const std::string shot = kSmall + "center: [0, 1]\nzoom: 10\nkeyframes:\n  - {time: 4, zoom: 20}\n";
  const std::string cut =
      "  - {time: 4.001, ease: hold, zoom: 1e20, center: " + kSeahorse + "}\n  - {time: 8, zoom: 1e21}";
  EXPECT_LT(rmsDifference(rendererFor(shot).at(0), rendererFor(shot + cut).at(0)), 6);
}

TEST(Alpha, IsTheShareOfAPixelThatLiesOutsideTheSet) {
  // The unit disc, in a picture from 4 to 2 wide.
  const std::string scene =
      "{fractal: julia, c: [0, 0], video: {size: 32x32, fps: 30, alpha: true}, keyframes: [{time: 2, zoom: "
      "2}]}";
  for (const auto& settings : {kDirect, std::vector<std::string>()}) {
    const Image image = rendererFor(scene, settings).frame(30);
    double cover = 0;
    for (int y = 0; y < 32; ++y)
      cover = std::accumulate(image.row(Image::kAlpha, y), image.row(Image::kAlpha, y) + 32, cover);
    EXPECT_NEAR(cover / 1024, 1 - std::numbers::pi / 8, 0.005);
  }
}

TEST(Tiles, AreAsTrueAsDirectFrames) {
  const std::string lit = "color: {mode: distance, relief: 0.6}\n";
  const std::string ship = "fractal: burning_ship\niterations: 200\ncenter: [-1.762, -0.028]\n";
  for (const std::string& course : std::vector<std::string>{
           "flip: true\nkeyframes: [{time: 8, zoom: 300, rotation: -250, center: " + kSeahorse + "}]",
           "fractal: julia\nc: [0, 1]\nzoom: 1e24\nkeyframes: [{time: 8, zoom: 1e21, color: {offset: 3}}]",
           lit + "center: [0, 1]\nzoom: 1e400\nkeyframes: [{time: 8, zoom: 1e402}]",
           "center: [0, 1]\nzoom: 1e9\nkeyframes: [{time: 8, center: [0.00000002, 1.00000001]}]",
           "center: [0, 1]\nzoom: 1e3\nkeyframes: [{time: 8, path: fly, center: [-0.1011, 0.9563]}]",
           "center: [0, 1]\nzoom: 50\nkeyframes: [{time: 8, zoom: 500, stretch: {factor: 3, angle: 30}}]",
           ship + "zoom: 20\nkeyframes: [{time: 8, zoom: 200}]"}) {
    SCOPED_TRACE(course);
    Renderer direct = rendererFor(kSmall + course, kDirect), truth = rendererFor(kSmall + course, kTruth);
    for (const int frame : {5, 190}) {
      const Image right = truth.frame(frame), plain = direct.frame(frame);
      forEachSimdTarget([&] {
        const Image tiled = rendererFor(kSmall + course).frame(frame);
        EXPECT_GT(rmsDifference(tiled, plain), 0) << "no tiles were used";
        EXPECT_LT(rmsDifference(tiled, right), 1.1 * rmsDifference(plain, right) + 1) << frame;
        EXPECT_LT(rmsDifference(middleOf(tiled), middleOf(right)),
                  1.2 * rmsDifference(middleOf(plain), middleOf(right)) + 2)
            << frame;
      });
    }
  }
}

TEST(Tiles, TheWeightsOfTheirLevelsAddUpToOneEverywhere) {
  // Nothing but the inside, in white: any gap or overlap of levels would show.
  Renderer renderer = rendererFor(
      "color: {inside: white}\niterations: 20\nzoom: 30\ncenter: [-0.1, 0]\n"
      "video: {size: 200x110, fps: 30}\nquality: {shutter: 1}\n"
      "keyframes: [{time: 1, zoom: 200}, {time: 2, zoom: 40, rotation: 70, center: [-0.15, 0]}]");
  for (int i = 0; i < 60; ++i) {
    const auto [darkest, brightest] = std::ranges::minmax(codesOf(renderer.frame(i)));
    EXPECT_NEAR(darkest, 255, 0.1) << i;
    EXPECT_NEAR(brightest, 255, 0.1) << i;
  }
}

TEST(Tiles, AStretchThatComesToRestIsTheSameOnAnyThreads) {
  // Two stays at one level then overlap, on one grid.
  const std::string scene =
      "video: {size: 64x36, fps: 30}\nquality: {samples: 8}\niterations: 300\ncolor: {relief: 1}\n"
      "keyframes: [{time: 1, ease: linear, stretch: {factor: 1.5}}, {time: 2}]";
  for (int frame = 28; frame < 32; ++frame) {
    const std::vector<float> alone =
        tbb::task_arena(1).execute([&] { return codesOf(rendererFor(scene).frame(frame)); });
    for (int i = 0; i < 4; ++i) EXPECT_TRUE(codesOf(rendererFor(scene).frame(frame)) == alone) << frame;
  }
}

TEST(Tiles, EachPassageIsNamedWithItsReason) {
  const std::vector<Renderer::Way> ways =
      rendererFor(kSmall + "fractal: julia\nkeyframes: [{time: 2, c: [0, 1]}, {time: 4, zoom: 9}]").ways();
  ASSERT_EQ(ways.size(), 2);
  EXPECT_NE(ways[0].how.find("formula changes"), std::string::npos);
  EXPECT_NEAR(ways[1].first, 60, 1);
  EXPECT_NE(ways[1].how.find("tiles"), std::string::npos);
  const std::vector<Renderer::Way> large =
      rendererFor("{video: {size: 8k}, color: {look: default}, keyframes: [{time: 4, zoom: 9}]}").ways();
  ASSERT_EQ(large.size(), 1);
  EXPECT_NE(large[0].how.find("tiles"), std::string::npos);
}

TEST(Tiles, AFrameDependsOnNeitherOrderNorThreads) {
  const std::string scene =
      kSmall +
      "center: [0, 1]\nquality: {shutter: 0.5}\n"
      "keyframes: [{time: 3, zoom: 1e14, ease: in-out}, {time: 4, zoom: 1e11, rotation: 50}]";
  Renderer inOrder = rendererFor(scene), backwards = rendererFor(scene);
  std::vector<std::vector<float>> frames(120);
  for (int i = 0; i < 120; ++i) frames[i] = codesOf(inOrder.frame(i));
  tbb::task_arena(1).execute([&] {
    for (int i = 119; i >= 0; i -= 7) {
      EXPECT_TRUE(codesOf(backwards.frame(i)) == frames[i]) << i;
      EXPECT_TRUE(codesOf(rendererFor(scene).frame(i)) == frames[i]) << i;
    }
  });
}

TEST(Tiles, DenseRegionsSparkleLessThanInDirectFrames) {
  const std::string scene =
      kSmall + "center: " + kSeahorse + "\nzoom: 1e4\nkeyframes: [{time: 10, zoom: 1e5}]";
  Renderer truth = rendererFor(scene, {"quality.reuse=off", "quality.samples=256"});
  const auto changeIn = [](Renderer& renderer) {
    std::vector<float> change = codesOf(renderer.frame(101));
    std::ranges::transform(change, codesOf(renderer.frame(100)), change.begin(), std::minus());
    return change;
  };
  Renderer tiled = rendererFor(scene), direct = rendererFor(scene, kDirect);
  const std::vector<float> trueChange = changeIn(truth);
  const double tiledSparkle = rmsDifference(changeIn(tiled), trueChange);
  const double directSparkle = rmsDifference(changeIn(direct), trueChange);
  RecordProperty("sparkle", std::to_string(tiledSparkle) + " against " + std::to_string(directSparkle));
  EXPECT_LT(tiledSparkle, 0.5 * directSparkle);
}

TEST(MotionBlur, IsTheMeanOverTheExposure) {
  const std::string scene =
      kSmall + "center: [0, 1]\nzoom: 100\nkeyframes: [{time: 4, zoom: 1e5, rotation: 900}]";
  constexpr int kMoments = 16;
  Renderer sharp = rendererFor(scene, kTruth);
  Image mean(sharp.size());
  for (int i = 0; i < kMoments; ++i) {
    const Image moment = sharp.at((59.5 + (i + 0.5) / kMoments) / 30);
    for (int y = 0; y < mean.height(); ++y) {
      for (int x = 0; x < mean.width(); ++x)
        mean.set(x, y, mean.at(x, y) + moment.at(x, y) * (1.F / kMoments));
    }
  }
  const double unblurred = rmsDifference(sharp.frame(60), mean);
  EXPECT_LT(rmsDifference(rendererFor(scene, {"quality.shutter=1"}).frame(60), mean), unblurred / 3);
  EXPECT_LT(
      rmsDifference(
          rendererFor(scene, {"quality.shutter=1", "quality.reuse=off", "quality.samples=32"}).frame(60),
          mean),
      unblurred / 3);
}

/// No step from frame to frame may stand out from the steps around it.
void expectNoPops(const std::string& yaml, const std::vector<std::string>& settings = {}) {
  const auto timeline = std::make_shared<Timeline>(
      parseScene("video: {size: 64x36, fps: 30}\n" + yaml, "scene.yaml", settings));
  Renderer renderer(timeline);
  std::vector<double> steps;
  std::vector<float> last = codesOf(renderer.frame(0));
  for (int64_t i = 1; i < timeline->frameCount(); ++i) {
    std::vector<float> codes = codesOf(renderer.frame(i));
    steps.push_back(rmsDifference(codes, last));
    last = std::move(codes);
  }
  for (size_t i = 2; i + 2 < steps.size(); ++i) {
    EXPECT_LT(steps[i], 1.3 * std::max(steps[i - 2], steps[i + 2]) + 1)
        << "into frame " << i + 1 << " of " << yaml;
  }
}

TEST(Steadiness, NothingShowsWhereTheNumberTypeChanges) {
  for (const std::string zooms :
       {"20\nkeyframes: [{time: 3, zoom: 400}]", "1e10\nkeyframes: [{time: 3, zoom: 3e11}]",
        "1e60\nkeyframes: [{time: 3, zoom: 1e61}]"}) {
    const std::string scene = "center: [0, 1]\nzoom: " + zooms;
    const Renderer renderer = rendererFor(scene, {"video.size=64x36"});
    EXPECT_NE(renderer.numberTypeAt(0.2), renderer.numberTypeAt(2.8)) << scene;
    expectNoPops(scene);
    expectNoPops(scene, kDirect);
  }
}

TEST(Steadiness, NothingShowsWhereTilesEndOrAPowerIsWhole) {
  expectNoPops(
      "fractal: julia\nc: [-0.4, 0.6]\n"
      "keyframes: [{time: 2, c: [-0.4, 0.6]}, {time: 4, c: [-0.4, 0.601], ease: in, zoom: 6}]");
  expectNoPops("power: 1.9\nkeyframes: [{time: 4, power: 3.1}]");
}

TEST(Steadiness, TheShippedLoopsEndWhereTheyStart) {
  for (const std::string name : {"julia-loop", "endless-zoom"}) {
    const auto timeline = std::make_shared<Timeline>(loadScene(
        MANDELREEL_SOURCE_DIR "/scenes/" + name + ".yaml", {"video.size=96x54", "quality.samples=64"}));
    Renderer renderer(timeline);
    const Image first = renderer.at(0);
    EXPECT_LT(rmsDifference(renderer.at(timeline->duration()), first),
              rmsDifference(renderer.at(timeline->timeOf(1)), first) / 2)
        << name;
  }
}

TEST(Simd, ALimitOutlastsADrawing) {
  const PortableSimd portable;
  const int limited = simdInForce();
  rendererFor(kSmall + "keyframes: [{time: 1, zoom: 2}]").frame(3);
  EXPECT_EQ(simdInForce(), limited);
}

TEST(Estimate, DeepFramesCostMoreAndTiledOnesLess) {
  const std::string scene = "center: " + kSeahorse + "\nkeyframes: [{time: 60, zoom: 1e14}]";
  const std::vector<float> tiled = rendererFor(scene).estimate().seconds,
                           direct = rendererFor(scene, kDirect).estimate().seconds;
  EXPECT_GT(direct[1700], 3 * direct[10]);
  EXPECT_LT(tiled[1700], direct[1700] / 4);
}

}  // namespace
}  // namespace mandelreel::test
