#include "timeline/timeline.h"

#include <gmock/gmock.h>

#include <complex>
#include <thread>

namespace mandelreel {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// A timeline with short ways to ask it things.
class Film : public Timeline {
 public:
  explicit Film(const std::string& text, AudioLevels audio = {})
      : Timeline(parseScene(text), std::move(audio)) {}

  PlaneSpec plane(double time) const { return at(time).plane.value_or(PlaneSpec()); }
  SolidSettings bulb(double time) const { return at(time).solid.value_or(SolidSettings()); }
  Vec3 camera(double time) const { return bulb(time).camera.position.value_or(Vec3()); }
  double rotation(double time) const { return plane(time).rotation; }
  std::complex<double> c(double time) const {
    const DecimalComplex value = plane(time).formula.c;
    return {value.re.toDouble(), value.im.toDouble()};
  }
  /// Where `point` is in the picture, in radii from the middle.
  std::complex<double> onScreen(const DecimalComplex& point, double time) const {
    const PlaneSpec view = plane(time);
    const WideComplex offset = (point - view.center).toWide();
    return {(offset.re / view.radius).toDouble(), (offset.im / view.radius).toDouble()};
  }
  /// In radii a second.
  double panSpeed(double time) const { return std::abs(onScreen(plane(time + 1e-4).center, time)) / 1e-4; }
};

/// How much the slope of `value` changes across `time`.
template <class Function>
double kink(const Function& value, double time) {
  constexpr double kStep = 1e-6;
  return std::abs((value(time + kStep) - value(time)) - (value(time) - value(time - kStep))) / kStep;
}

DecimalComplex point(const std::string& re, const std::string& im) {
  return {Decimal::parse(re).value_or(Decimal()), Decimal::parse(im).value_or(Decimal())};
}

std::string digits(char digit, size_t count) { return "0." + std::string(count, digit); }

TEST(Length, ComesFromTheDurationThenTheKeysThenTheSound) {
  AudioLevels sound;
  sound.duration = 7;
  EXPECT_EQ(Film("video: {duration: 2, fps: 29.97}\nkeyframes: [{time: 5}]", sound).frameCount(), 60);
  EXPECT_EQ(Film("keyframes: [{time: 5}]", sound).frameCount(), 150);
  EXPECT_EQ(Film("", sound).frameCount(), 210);
  EXPECT_EQ(Film("").frameCount(), 0);
}

TEST(Ease, EachHasItsShape) {
  const std::tuple<const char*, double, double> cases[] = {
      {"smooth", 25, 50},
      {"linear", 25, 50},
      {"in", 6.25, 25},
      {"out", 43.75, 75},
      {"in-out", 12.5, 50},
      {"hold", 0, 0},
      {"in-out, ease_time: 1", 100 * 1.5 / 7, 50},
      {"smooth, ease_time: 1", 100 * 1.5 / 7, 50},
      {"in, ease_time: 4", 100 * 0.5 / 6, 100 * 2.0 / 6}};
  for (const auto& [ease, quarter, half] : cases) {
    const Film film(std::string("keyframes: [{time: 8, rotation: 100, ease: ") + ease + "}]");
    EXPECT_NEAR(film.rotation(2), quarter, 1e-9) << ease;
    EXPECT_NEAR(film.rotation(4), half, 1e-9) << ease;
    EXPECT_EQ(film.rotation(-1), 0);
    EXPECT_EQ(film.rotation(8), 100);
    EXPECT_EQ(film.rotation(99), 100);
  }
}

TEST(Ease, SmoothHasNoKinksAndNoOvershoot) {
  const Film film(
      "video: {duration: 20}\nkeyframes: [{time: 1, rotation: 1}, {time: 2, rotation: 90}, {time: 7, "
      "rotation: 100},\n"
      "  {time: 8, rotation: 105, ease: linear}, {time: 11, rotation: 130, ease_time: 1}, {time: 12, "
      "rotation: 0}]");
  for (const double key : {1, 2, 7, 8, 11, 12})
    EXPECT_LT(kink([&](double t) { return film.rotation(t); }, key), 1e-2) << key;
  for (int i = 0; i < 1100; ++i) ASSERT_LE(film.rotation(i * 0.01), film.rotation((i + 1) * 0.01)) << i;
  EXPECT_LT(film.rotation(11.001), 130);
}

TEST(Tracks, AreIndependentAndUnchangedByAShorterDuration) {
  const std::string keys =
      "keyframes: [{time: 2, rotation: 5}, {time: 6, rotation: 50}, {time: 10, power: 4}]\n";
  const Film whole(keys), cut(keys + "video: {duration: 5}");
  EXPECT_NEAR(whole.plane(5).formula.power, 3, 1e-12);
  EXPECT_EQ(whole.rotation(4.9), cut.rotation(4.9));
}

TEST(Tracks, AutoGivesWayToKeyedNumbers) {
  const Film film("keyframes: [{time: 1, iterations: 100}, {time: 3, iterations: 1e12, ease: linear}]");
  EXPECT_EQ(film.plane(0).iterations, 100);
  EXPECT_EQ(film.plane(2).iterations, 500'000'000'050);
  EXPECT_FALSE(Film("").plane(0).iterations);
}

TEST(Tracks, TheDefaultBailoutIsPastWhereEscapeIsSure) {
  EXPECT_EQ(Film("").plane(0).formula.bailout, 256);
  EXPECT_GT(Film("power: 1.05").plane(0).formula.bailout, std::exp2(20));
  EXPECT_GT(Film("fractal: julia\nc: [300, 400]").plane(0).formula.bailout, 500);
}

TEST(Tracks, ColoursAndPalettesFade) {
  const Film film(
      "color: {palette: a}\nkeyframes: [{time: 4, color: {inside: white, palette: b}}, {time: 6, color: "
      "{palette: a, exposure: 0}}]");
  EXPECT_NEAR(linearToSrgb(film.at(1).color.inside.value_or(Rgb()).g), 0.25, 1e-5);
  const auto shareOfB = [&](double time) {
    const ColorSettings color = film.at(time).color;
    return (color.palette == 1 ? 1 - color.paletteMix : 0) + (color.nextPalette == 1 ? color.paletteMix : 0);
  };
  EXPECT_EQ(film.scene().palettes.size(), 2U);
  EXPECT_EQ(shareOfB(0), 0);
  EXPECT_EQ(shareOfB(4), 1);
  EXPECT_EQ(shareOfB(6), 0);
  for (int i = 0; i < 60; ++i) EXPECT_EQ(shareOfB((i + 1) / 10.0) > shareOfB(i / 10.0), i < 40) << i;
  EXPECT_NEAR(film.at(3).color.exposure, 0.5, 1e-12);
}

TEST(Loop, ClosesWithoutAKink) {
  const Film film(
      "fractal: julia\nc: [1, 0]\nvideo: {loop: true, duration: 4}\nkeyframes: [{time: 1, c: [0, 1]}, {time: "
      "2, c: [-1, 0]},\n"
      "  {time: 3, c: [0, -1], zoom: 3}, {time: 4, rotation: 720}]");
  EXPECT_EQ(film.c(4), film.c(0));
  EXPECT_EQ(film.radiusAt(4), film.radiusAt(0));
  EXPECT_NEAR(std::abs(film.c(5.5) - film.c(1.5)), 0, 1e-12);
  EXPECT_NEAR(film.rotation(1), 180, 1e-9);
  for (const double key : {0, 1, 2, 3, 4}) {
    EXPECT_LT(kink([&](double t) { return film.c(t); }, key), 1e-3) << key;
    EXPECT_LT(kink([&](double t) { return film.radiusAt(t).log2(); }, key), 1e-3) << key;
  }
  EXPECT_GT(std::abs(film.c(0.5)), 0.85) << "a straight leg passes at 0.71";
}

TEST(Loop, WarnsOfAFormulaThatDoesNotClose) {
  const std::string loop = "video: {loop: true, duration: 4}\n";
  EXPECT_THAT(Film(loop + "rotation: =10*t").warnings(), ElementsAre(HasSubstr("will jump")));
  EXPECT_THAT(Film(loop + "rotation: =90*t\nzoom: =2+sin(2*pi*t/duration)").warnings(), ElementsAre());
}

TEST(JuliaConstant, KeepsItsDigitsAndMovesBelowDoubles) {
  const std::string start = digits('3', 400), end = start + "2";
  const Film film("fractal: julia\nc: [" + start + ", 0]\nkeyframes: [{time: 1, c: [" + start +
                  ", 0]}, {time: 3, ease: linear, c: [" + end + ", 0]}]");
  EXPECT_EQ(film.plane(0.5).formula.c.re.toString(), start);
  EXPECT_EQ(film.plane(3).formula.c.re.toString(), end);
  EXPECT_EQ(film.plane(2).formula.c.re.rounded(410).toString(), start + "1");
  EXPECT_TRUE(film.formulaIsSteady(0, 1));
  EXPECT_FALSE(film.formulaIsSteady(0.5, 1.01));
  EXPECT_TRUE(film.formulaIsSteady(3, HUGE_VAL));
}

TEST(View, AZoomWithAPanIsGeometricAboutOnePointAtAnyDepth) {
  const std::string re = digits('3', 5010), im = digits('7', 5010);
  const std::string deep = "center: [" + re + ", " + im + "]", zoom = "zoom: 1e5000";
  const Film in("keyframes: [{time: 10, " + deep + ", " + zoom + "}]");
  const Film out(deep + "\n" + zoom + "\nkeyframes: [{time: 10, center: [-0.5, 0], zoom: 1}]");
  for (const Film* film : {&in, &out}) {
    for (int i = 0; i <= 40; ++i) {
      const double time = i / 4.0, depth = film == &in ? time : 10 - time;
      EXPECT_NEAR(film->radiusAt(time).log10(), std::log10(2) - 500 * depth, 1e-9);
      EXPECT_LT(std::abs(film->onScreen(point(re, im), time) -
                         std::complex(5 / 12.0, 7 / 18.0) * (1 - std::pow(10, 500 * depth - 5000))),
                1e-12)
          << time;
    }
    EXPECT_EQ(film->landmarksNear(5).at(0).center, point(re, im));
    EXPECT_EQ(film->landmarksNear(5).at(0).radius.toString(), "2e-5000");
  }
  EXPECT_EQ(in.plane(10).center, point(re, im));
}

TEST(View, APanUnderARisingAndFallingZoomKeepsAnEvenPaceOnScreen) {
  const Film film(
      "center: [0, 0]\nzoom: 1e400\nkeyframes: [{time: 50, zoom: 1}, {time: 100, zoom: 1e300, center: [1, "
      "1]}]");
  const double pace = film.panSpeed(50);
  EXPECT_GT(pace, 0.1);
  for (int i = 1; i < 200; ++i) EXPECT_NEAR(film.panSpeed(i * 0.4999) / pace, 1, 0.03) << i;
  EXPECT_EQ(film.plane(100).center, point("1", "1"));
}

TEST(View, AFlightIsTheShortestWayAndShowsBothEndsFromItsTop) {
  const std::string a = digits('3', 700), b = digits('3', 400);
  const Film film("center: [" + a + ", 0]\nzoom: 1e690\nkeyframes: [{time: 100, path: fly, center: [" + b +
                  ", 0], zoom: 1e500}]");
  // The way is a geodesic of the half plane (centre, radius): a half circle, taken at one speed.
  const double length = std::log(10.0) * (690 + 500 - 800) + 2 * std::log(1 / 6.0);
  Wide widest;
  for (int i = 0; i < 1000; ++i) {
    const double time = i * 0.1,
                 climb = (film.radiusAt(time + 1e-4) / film.radiusAt(time)).log2() * std::log(2) / 1e-4;
    ASSERT_NEAR(std::hypot(film.panSpeed(time), climb), length / 100, 0.01) << time;
    ASSERT_LT(
        std::min(std::abs(film.onScreen(point(a, "0"), time)), std::abs(film.onScreen(point(b, "0"), time))),
        1.001);
    widest = std::max(widest, film.radiusAt(time));
  }
  EXPECT_NEAR(widest.log10(), -400 + std::log10(1 / 6.0), 0.05);
  EXPECT_EQ(film.plane(0).center, point(a, "0"));
  EXPECT_EQ(film.plane(100).center, point(b, "0"));
}

TEST(View, AFlightStartsFromTheLastKeyOfEitherTrack) {
  const Film film(
      "keyframes: [{time: 1, center: [1, 0], zoom: 10}, {time: 2, zoom: 100}, {time: 6, center: [0, 0], "
      "path: fly}]");
  EXPECT_EQ(film.plane(2).center, point("1", "0"));
  EXPECT_NEAR(film.radiusAt(4).toDouble(), std::hypot(0.5, 0.02), 1e-9);
  EXPECT_NEAR(film.radiusAt(6).toDouble(), 0.02, 1e-15);
  EXPECT_LT(kink([&](double t) { return film.radiusAt(t).log2(); }, 2), 1e-3);
}

TEST(View, WarnsOfACentreWithTooFewDigits) {
  EXPECT_THAT(Film("center: [-0.743643887, 0.131825904]\nkeyframes: [{time: 9, zoom: 1e30}]").warnings(),
              ElementsAre(AllOf(HasSubstr("scene.yaml:1:9"), HasSubstr("too few digits for zoom 1e30"))));
  for (const char* text : {"center: [0, 1]\nzoom: 1e30", "center: [-0.75, 0.1]\nzoom: 1000",
                           "center: [0.25000000000000, 0]\nzoom: 1e12",
                           "center: [-0.6, 0]\nkeyframes: [{time: 9, center: [-2, 0], zoom: 1e30}]"}) {
    EXPECT_THAT(Film(text).warnings(), ElementsAre()) << text;
  }
}

TEST(Formulas, FollowTimeAndSoundBesideExactParts) {
  const AudioLevels sound{1, 3, {0, 0, 0}, {0, 1, 0.5}, {0, 0, 0}, {0, 0, 0}};
  const Film film("fractal: julia\nc: ['=cos(pi*t/duration)', " + digits('1', 50) +
                      "]\nradius: =2^-t\nrotation: =100*bass\n"
                      "video: {audio: a.wav}",
                  sound);
  EXPECT_NEAR(film.c(1).real(), 0.5, 1e-15);
  EXPECT_EQ(film.plane(1).formula.c.im.toString(), digits('1', 50));
  EXPECT_EQ(film.radiusAt(2), Wide(0.25));
  EXPECT_EQ(film.rotation(1.5), 75);
  EXPECT_EQ(film.rotation(9), 0);
  EXPECT_FALSE(film.formulaIsSteady(0, 1));
}

TEST(Formulas, AreCheckedInEveryFrameBeforeRendering) {
  const auto refusal = [](const char* cause) {
    return ThrowsMessage<InputError>(AllOf(HasSubstr("scene.yaml:2:"), HasSubstr(cause)));
  };
  const std::string video = "video: {duration: 10, fps: 10}\n";
  EXPECT_THAT([&] { Film(video + "rotation: =sqrt(5-t)"); },
              refusal("at time 5.1 the formula is not a number"));
  EXPECT_THAT([&] { Film(video + "power: =4-t"); }, refusal("at time 3 the formula gives 1"));
  EXPECT_THAT([&] { Film(video + "zoom: =1/abs(t-7)"); }, refusal("at time 7 the formula is infinite"));
  // Motion blur looks a little past the frames.
  EXPECT_EQ(Film(video + "rotation: =sqrt(9.9-t)").rotation(9.95), 0);
}

TEST(Formulas, GiveEachThreadItsOwnAnswer) {
  const Film film("rotation: =(t+1)*(t+2)-t*t");
  std::atomic<int> wrong = 0;
  const auto work = [&](int start) {
    for (int t = start; t < start + 5000; ++t) wrong += film.rotation(t) != 3 * t + 2;
  };
  std::thread other(work, 10'000);
  work(0);
  other.join();
  EXPECT_EQ(wrong, 0);
}

TEST(Camera, SlowsWithItsDistanceFromTheTarget) {
  const Film film(
      "fractal: mandelbulb\ncamera: {position: [2, 0, 0], target: [1, 0, 0]}\n"
      "keyframes: [{time: 8, camera: {position: [1.00000001, 0, 0]}}]");
  for (int t = 0; t <= 8; ++t) EXPECT_NEAR(std::log10(film.camera(t).x - 1), -t, 1e-6);
}

TEST(Camera, PassesThroughItsKeysWithoutKinks) {
  const Film film(
      "fractal: mandelbulb\nkeyframes: [{time: 2, camera: {position: [0, 2, 0]}},\n"
      "  {time: 5, camera: {position: [-0.1, 0, 0.1]}}, {time: 6, camera: {position: [0, -1, 0]}}]");
  EXPECT_EQ(film.camera(5), (Vec3{-0.1, 0, 0.1}));
  for (const auto part : {&Vec3::x, &Vec3::y, &Vec3::z}) {
    for (const double key : {2, 5})
      EXPECT_LT(kink([&](double t) { return film.camera(t).*part; }, key), 1e-3);
  }
  EXPECT_GT(length(film.camera(0)), 2);
  EXPECT_FALSE(Film("fractal: mandelbulb").bulb(0).camera.position);
  EXPECT_EQ(Film("fractal: mandelbulb\ncamera: {projection: fisheye}").bulb(0).camera.fov, 180);
}

TEST(Captions, ShowBetweenTheirTimesAndFade) {
  const Film film("overlay:\n  text: [Always, {text: '%{x} é', start: 1, end: 5, fade: 2, position: top}]");
  EXPECT_EQ(film.at(0.9).overlay.captions.size(), 1U);
  EXPECT_EQ(film.at(5).overlay.captions.size(), 1U);
  const Caption caption = film.at(4.5).overlay.captions.at(1);
  EXPECT_EQ(caption.text, "%{x} é");
  EXPECT_EQ(caption.opacity, 0.25);
  EXPECT_EQ(caption.position, Caption::Position::Top);
}

}  // namespace
}  // namespace mandelreel
