#include <gmock/gmock.h>

#include "director/glance.h"
#include "director/guided_timeline.h"
#include "director/pace_report.h"
#include "director/pacing.h"
#include "escape/minibrot.h"
#include "media/sound_levels.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

using testing::HasSubstr;

/// On the way to a minibrot on the needle, with long plain stretches.
const std::string kPacedDive =
    "center: [-1.7400623825793399052208441670658256382966417204361718668798624184611829, "
    "0.0281753397792110489924115211443195096875390767429906085704013095958801]\n"
    "keyframes: [{time: 60, zoom: 1e40, pace: auto}]\n";

std::vector<double> depthsOf(const Timeline& timeline) {
  std::vector<double> depths;
  for (int tenth = 0; tenth <= 600; ++tenth) depths.push_back(1 - timeline.radiusAt(tenth / 10.0).log2());
  return depths;
}

TEST(Pace, LingersWhereThereIsSomethingToSee) {
  std::vector<double> interest(101);
  std::fill(interest.begin() + 40, interest.begin() + 60, 1);
  const PaceWarp warp = shareTime({150, 100}, interest);
  int inShape = 0;
  for (int percent = 0; percent < 100; ++percent)
    inShape += std::abs(warp(percent / 100.0) - 0.5) < 0.1 ? 1 : 0;
  // A fifth of the depth at a quarter of the speed would take half the time.
  EXPECT_NEAR(inShape, 47, 6);
}

TEST(Pace, IsEvenWhereAllIsAlikeAndWhereLegsJoin) {
  const PaceWarp alike = shareTime({50, 30}, std::vector(20, 0.7));
  EXPECT_THAT(alike.speeds(), testing::Each(testing::DoubleNear(1, 1e-6)));
  const PaceWarp joined = shareTime({50, 30, true, true}, {1, 1, 1, 1, 0, 0, 0, 0, 0, 0});
  EXPECT_NEAR(joined.speeds().front(), 1, 1e-6);
  EXPECT_NEAR(joined.speeds().back(), 1, 1e-6);
  EXPECT_GT(std::ranges::max(joined.speeds()), 1.5);
}

TEST(Pace, KeepsItsKeysAndNeverJerks) {
  const auto timeline = makeTimeline(parseScene(kPacedDive));
  const std::vector<double> depths = depthsOf(*timeline);
  EXPECT_NEAR(depths.front(), 0, 1e-9);
  EXPECT_NEAR(depths.back(), 40 * std::log2(10), 1e-9);
  const double even = depths.back() / 600;
  std::vector<double> speeds;
  for (size_t i = 1; i < depths.size(); ++i) speeds.push_back((depths[i] - depths[i - 1]) / even);
  for (size_t i = 1; i < speeds.size(); ++i) ASSERT_LT(std::abs(speeds[i] - speeds[i - 1]), 0.1) << i;
  EXPECT_GT(std::ranges::min(speeds), 0.2);
  EXPECT_GT(std::ranges::max(speeds), 1.5 * std::ranges::min(speeds));
  EXPECT_THAT(describePace(*timeline), testing::Contains(HasSubstr("% of the time for")));
}

TEST(Pace, DoesNotDependOnSizeOrQuality) {
  const auto depthsWith = [](const std::string& more) {
    OrbitCache orbits;
    return surveyPaces(Timeline(parseScene(kPacedDive + more)), orbits, {}).at(0).speeds();
  };
  EXPECT_EQ(depthsWith("video: {size: 64x128, fps: 12}"),
            depthsWith("video: {size: 4k}\nquality: {samples: 16}"));
}

TEST(Pace, WarnsOfStrobingOnlyWhenTooFast) {
  const auto warningsAt = [](const std::string& fps) {
    return strobeWarnings(
        Timeline(parseScene("keyframes: [{time: 10, zoom: 1e30}]\nvideo: {fps: " + fps + "}")));
  };
  EXPECT_THAT(warningsAt("30"), testing::ElementsAre(HasSubstr("0.33 doublings a frame")));
  EXPECT_THAT(warningsAt("60"), testing::IsEmpty());
}

TEST(AutoStretch, ArrivesSmoothlyAtTheStretchOfAMinibrot) {
  Formula ship;
  ship.setSteps({parseStep("burning_ship")});
  const DecimalComplex near{Decimal::parse("0.583859169669719").value(),
                            Decimal::parse("-0.892975824539266").value()};
  const Minibrot end = findMinibrot(ship, {near, Wide(1e-9)}, 10'000).value();
  const auto timeline = makeTimeline(
      parseScene("fractal: burning_ship\nstretch: auto\ncenter: [" + end.center.re.toString() + ", " +
                 end.center.im.toString() + "]\nkeyframes: [{time: 30, zoom: " + end.zoom.toString() + "}]"));
  const auto stretchAt = [&](double time) { return timeline->at(time).plane.value().stretch; };
  EXPECT_EQ(stretchAt(0).factor, 1);
  for (int frame = 0; frame < 900; ++frame) {
    // How far a frame's points move in the next one, in radii.
    const Matrix2 change =
        stretchAt(frame / 30.0).matrix().inverse() * stretchAt((frame + 1) / 30.0).matrix();
    ASSERT_LT(std::abs(change(1) - 1.0), 0.05) << frame;
  }
  // Newton's method has measured this in multiprecision, and apart from the survey.
  ASSERT_GT(end.orientation.stretch.strength(), 1.5);
  EXPECT_LT(Orientation::of(stretchAt(30).matrix().inverse() * end.orientation.matrix()).stretch.strength(),
            1.15);
}

TEST(Onsets, AreTheClicksOfAClickTrackAndNotAHeldTone) {
  const ScratchFolder folder;
  AudioSettings audio;
  audio.file = folder / "clicks.wav";
  audio.offset = 0.1;
  outputOf(
      "ffmpeg -v error -nostdin -f lavfi -i "
      "\"aevalsrc='0.1*sin(1400*t) + gt(t,0.5)*0.7*sin(9000*t)*exp(-60*mod(t,0.5))':d=2.9\" " +
      audio.file.string());
  std::vector<double> onsets = measureLevels(audio).onsets;
  std::erase_if(onsets, [](double time) { return time < 0; });  // where the tone begins
  EXPECT_THAT(onsets, testing::Pointwise(testing::DoubleNear(0.03), {0.4, 0.9, 1.4, 1.9, 2.4}));
}

}  // namespace
}  // namespace mandelreel::test
