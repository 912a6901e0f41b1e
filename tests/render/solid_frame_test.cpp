#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include <numeric>

#include "render/changes.h"
#include "render/pictures.h"
#include "solid/view.h"

namespace mandelreel::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(BulbFrames, DoNotDependOnThreads) {
  const std::string yaml =
      "fractal: mandelbulb\npower: 3.7\ncamera: {stereo: side-by-side}\nvideo: {size: 150x67}";
  const Image alone = tbb::task_arena(1).execute([&] { return pictureOf(yaml); });
  EXPECT_EQ(changeBetween(alone, pictureOf(yaml)).count, 0);
  EXPECT_GT(changeBetween(alone, Image(alone.size()), 0.1F).count, 500);
}

TEST(BulbFrames, BlurOnlyWhatMoves) {
  const std::string yaml = "fractal: mandelbulb\nvideo: {size: 64x64, fps: 10, duration: 2}";
  EXPECT_EQ(changeBetween(pictureOf(yaml), pictureOf(yaml, {"quality.shutter=1"})).count, 0);
  const std::string turning = yaml + "\ncamera: {orbit: '=200*t'}";
  EXPECT_GT(
      changeBetween(pictureOf(turning, {}, 1), pictureOf(turning, {"quality.shutter=1"}, 1), 0.05F).count,
      300);
}

TEST(BulbFrames, WarnOfABuriedCamera) {
  const std::string yaml =
      "fractal: juliabulb\nc: [0, 0, 0]\ncamera: {position: ['=2.95-t', 0, 0]}\nvideo: {fps: 10, duration: "
      "2.5}";
  EXPECT_THAT(Renderer(timelineOf(yaml)).warnings(),
              ElementsAre(AllOf(HasSubstr("time 2 s"), HasSubstr("inside_out"))));
  EXPECT_THAT(Renderer(timelineOf(yaml, {"video.duration=1.5"})).warnings(), IsEmpty());
}

TEST(BulbFrames, DefaultsOfTheSceneAreThoseOfTheSettings) {
  const SolidSettings read =
      timelineOf("fractal: mandelbulb")->at(0).solid.value_or(SolidSettings{.light = {.azimuth = 0}});
  EXPECT_EQ(read.light.azimuth, LightSettings().azimuth);
  EXPECT_NEAR(read.air.backgroundTop.b, AirSettings().backgroundTop.b, 1e-6);
  EXPECT_FALSE(read.air.fogColor);
}

TEST(BulbFrames, AKeyedCameraSetsOutFromWhereItFramesTheBulb) {
  const std::string yaml = "fractal: mandelbulb\npower: 2\ncamera: {fov: 30}\nvideo: {size: 64x48}\n";
  const auto hits = [](const std::string& scene) {
    return std::ranges::count_if(rendererFor(scene).raw(0).depths,
                                 [](double depth) { return std::isfinite(depth); });
  };
  EXPECT_NEAR(hits(yaml + "keyframes: [{time: 1, camera: {position: [3, 0, 0]}}]"), hits(yaml),
              0.2 * hits(yaml));
}

constexpr const char* kFogFromWithin =
    "fractal: mandelbulb\nstyle: volume\ninside_out: true\ncamera: {projection: equirect}\n"
    "quality: {samples: 1}\nvideo: {size: 48x24}\n";
constexpr const char* kFogFromOutside =
    "fractal: mandelbulb\nstyle: volume\nquality: {samples: 1}\nvideo: {size: 32x32}\n";
constexpr const char* kLitSurface = "fractal: mandelbulb\nvideo: {size: 56x56}\n";

TEST(BulbFrames, MirroredFogIsTheSameAsWhenEveryPixelIsComputed) {
  for (const char* stereo :
       {"camera.stereo=none", "camera.stereo=top-bottom", "camera.stereo=side-by-side"}) {
    const std::vector<std::string> level{stereo, "power=3.3", "video.size=66x34",
                                         "camera.position=[0.1, 0, 0.2]"};
    std::vector<std::string> tilted = level;
    tilted.emplace_back("camera.roll=1e-9");
    EXPECT_LT(rmsDifference(pictureOf(kFogFromWithin, level), pictureOf(kFogFromWithin, tilted)), 0.2)
        << stereo;
  }
}

constexpr const char* kBud =
    "fractal: mandelbulb\ncamera: {position: [0.88, -1.12, 0.42], target: [0.6, -0.68, 0.28], aperture: "
    "0.08, "
    "focus: 0.38}\nvideo: {size: 96x64}";

TEST(SolidLens, FourSamplesAreNearWhatManyGive) {
  const Image many = pictureOf(kBud, {"quality.samples=100"});
  EXPECT_LT(rmsDifference(pictureOf(kBud), many),
            0.4 * rmsDifference(pictureOf(kBud, {"camera.aperture=0"}), many));
}

TEST(SolidLens, OpensWithoutAJumpInEveryStyleAndProjection) {
  for (const char* variant :
       {"style=surface", "style=volume", "camera.projection=equirect", "camera.projection=fisheye",
        "camera.stereo=side-by-side", "video.alpha=true"}) {
    const Image pinhole = pictureOf(kBud, {variant, "camera.aperture=0"});
    EXPECT_LT(rmsDifference(pictureOf(kBud, {variant, "camera.aperture=1e-7"}), pinhole), 0.7) << variant;
    EXPECT_GT(rmsDifference(pictureOf(kBud, {variant, "camera.aperture=0.3"}), pinhole), 2) << variant;
  }
}

TEST(SolidLens, DoesNotDependOnThreads) {
  const Image alone = tbb::task_arena(1).execute([&] { return pictureOf(kBud); });
  EXPECT_EQ(changeBetween(alone, pictureOf(kBud)).count, 0);
}

TEST(SolidLens, APullFromAutoSetsOutFromTheTarget) {
  const auto timeline = timelineOf(
      "fractal: menger\ncamera: {position: [4, 0, 0]}\nkeyframes: [{time: 2, camera: {focus: 2}}]");
  EXPECT_NEAR(timeline->at(1).solid.value_or(SolidSettings{}).camera.focus.value_or(0), 3, 1e-9);
}

TEST(SolidFrames, WarnOfACameraInAWall) {
  for (const char* yaml : {"fractal: mandelbox\ncamera: {position: [0.01, 0.02, 0]}",
                           "fractal: menger\niterations: 1\ncamera: {position: [0.7, 0.7, 0.7]}"})
    EXPECT_THAT(Renderer(timelineOf(yaml)).warnings(), ElementsAre(HasSubstr("inside solid matter"))) << yaml;
  EXPECT_THAT(Renderer(timelineOf("fractal: menger\ninside_out: true")).warnings(), IsEmpty());
}

TEST(SolidFrames, TheShippedFlightKeepsClearOfWallsAtAFittingSpeed) {
  const Timeline timeline(loadScene(MANDELREEL_SOURCE_DIR "/scenes/mandelbox-flight.yaml", {}));
  const auto viewAt = [&](int64_t frame) {
    return solid::View(timeline.at(timeline.timeOf(frame)).solid.value_or(SolidSettings{}), {0, 0, {16, 9}});
  };
  for (int64_t frame = 1; frame < timeline.frameCount(); ++frame) {
    const solid::View view = viewAt(frame);
    const double step = length(view.camera.position() - viewAt(frame - 1).camera.position());
    ASSERT_GT(view.clearance, 12 * step) << frame;
  }
}

/// `count` frames of a steady sweep of the power.
std::vector<std::vector<float>> sweepOf(const std::string& yaml, double first, double step, int count) {
  std::vector<std::vector<float>> frames;
  frames.reserve(count);
  for (int i = 0; i < count; ++i)
    frames.push_back(codesOf(pictureOf(yaml, {"power=" + std::to_string(first + i * step)})));
  return frames;
}

/// No change from frame to frame may stand out from those on either side of it.
void expectEvenChange(const std::vector<std::vector<float>>& frames, double allowance) {
  const auto change = [&](size_t i) {
    return std::transform_reduce(frames[i].begin(), frames[i].end(), frames[i + 1].begin(), 0.0, std::plus(),
                                 [](float a, float b) { return std::abs(a - b); });
  };
  for (size_t i = 1; i + 2 < frames.size(); ++i) {
    EXPECT_GT(change(i), 0) << "after frame " << i;
    EXPECT_LT(change(i), allowance * (change(i - 1) + change(i + 1)) / 2) << "after frame " << i;
  }
}

TEST(BulbSteadiness, NothingPopsAtAWholePower) {
  for (const char* yaml : {kLitSurface, kFogFromWithin, kFogFromOutside}) {
    for (const double power : {2, 3, 4, 8}) {
      SCOPED_TRACE(yaml + std::to_string(power));
      // The steps are so small that a jump would dwarf them.
      expectEvenChange(sweepOf(yaml, power - 0.002, 0.001, 5), 1.6);
    }
  }
}

TEST(BulbSteadiness, NothingPopsWhereFloatsGiveWayToDoubles) {
  Renderer renderer(std::make_shared<Timeline>(loadScene(
      MANDELREEL_SOURCE_DIR "/scenes/mandelbulb-flyby.yaml", {"video.size=64x36", "quality.samples=1"})));
  double before = 0;
  double after = 30;
  ASSERT_EQ(renderer.numberTypeAt(before), "float");
  ASSERT_EQ(renderer.numberTypeAt(after), "double");
  while (after - before > 1e-6) {
    const double middle = (before + after) / 2;
    (renderer.numberTypeAt(middle) == "float" ? before : after) = middle;
  }
  const Image last = renderer.at(before);
  EXPECT_LT(rmsDifference(last, renderer.at(after)),
            0.3 * rmsDifference(last, renderer.at(before - 1.0 / 30)));
}

TEST(BulbSteadiness, NothingPopsThroughTheBirth) {
  // The automatic iterations fall from 16 to 6 on the way.
  expectEvenChange(sweepOf(kFogFromWithin, 1.4, 0.02, 231), 1.4);
}

TEST(BulbSteadiness, FogDoesNotFlicker) {
  // Where a picture moves smoothly, a frame is the mean of its neighbours. Flicker would leave it 0.87 of
  // their difference away.
  for (const char* yaml : {kFogFromWithin, kFogFromOutside}) {
    for (const double power : {1.5, 2.5, 5.5}) {
      const auto frames = sweepOf(yaml, power, 0.001 * power, 3);
      std::vector<float> mean(frames[0].size());
      std::ranges::transform(frames[0], frames[2], mean.begin(),
                             [](float a, float b) { return (a + b) / 2; });
      EXPECT_LT(rmsDifference(frames[1], mean), 0.5 * rmsDifference(frames[0], frames[2])) << yaml << power;
    }
  }
}

}  // namespace
}  // namespace mandelreel::test
