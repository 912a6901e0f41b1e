// Bulb frames, inverse iteration, overlays and the classic scenes, through the renderer.
#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include "render/overlay_readout.h"
#include "render/renderer.h"
#include "render/text_painter.h"
#include "support/scratch_folder.h"

namespace mandelreel {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

std::shared_ptr<const Timeline> timelineOf(const std::string& yaml,
                                           const std::vector<std::string>& overrides = {}) {
  return std::make_shared<Timeline>(parseScene(yaml, "scene.yaml", overrides));
}

Image pictureOf(const std::string& yaml, const std::vector<std::string>& overrides = {}, double time = 0) {
  return Renderer(timelineOf(yaml, overrides)).at(time);
}

struct Box {
  int left = 1 << 30, top = 1 << 30, right = -1, bottom = -1, count = 0;
};

/// Round the pixels that differ.
Box changeBetween(const Image& a, const Image& b, float tolerance = 0) {
  Box box;
  for (int y = 0; y < a.height(); ++y)
    for (int x = 0; x < a.width(); ++x)
      if (std::abs(a.at(x, y).g - b.at(x, y).g) > tolerance)
        box = {std::min(box.left, x), std::min(box.top, y), std::max(box.right, x), y, box.count + 1};
  return box;
}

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
  const BulbSettings read =
      timelineOf("fractal: mandelbulb")->at(0).bulb.value_or(BulbSettings{.light = {.azimuth = 0}});
  EXPECT_EQ(read.light.azimuth, LightSettings().azimuth);
  EXPECT_NEAR(read.air.backgroundTop.b, AirSettings().backgroundTop.b, 1e-6);
  EXPECT_FALSE(read.air.fogColor);
}

constexpr const char* kOutline =
    "fractal: julia\nmethod: inverse\ncolor: {palette: [white]}\nvideo: {size: 160x120}\n";

TEST(InverseIteration, DrawsTheUnitCircleForZero) {
  for (const char* power : {"power=2", "power=3", "power=2.5"}) {
    const Image picture = pictureOf(kOutline, {"c=[0, 0]", power});
    for (int y = 0; y < 120; ++y) {
      for (int x = 0; x < 160; ++x) {
        const double off = std::abs(std::hypot(x + 0.5 - 80, y + 0.5 - 60) - 30);
        if (off < 0.3) EXPECT_GT(picture.at(x, y).g, 0.4) << power;
        if (off > 1.1) EXPECT_EQ(picture.at(x, y).g, 0) << power;
      }
    }
  }
}

TEST(InverseIteration, ReachesAllThatTheDistanceEstimateFinds) {
  const std::vector<std::vector<std::string>> views{{"c=-0.8+0.156i", "zoom=2"},
                                                    {"c=-0.12+0.75i", "zoom=1.6", "rotation=30", "flip=true"},
                                                    {"c=[0, 1]", "center=[0, -1]", "zoom=1e6"}};
  for (const auto& view : views) {
    Renderer renderer(timelineOf(kOutline + std::string("iterations: 2000"), view));
    const Image picture = renderer.at(0);
    const RawPicture raw = renderer.raw(0, true);
    int near = 0, missed = 0, stray = 0;
    for (int i = 0; i < 160 * 120; ++i) {
      if (raw.counts[i] < 0) continue;
      const double distance = std::hypot(raw.distanceX[i], raw.distanceY[i]);
      const float light = picture.at(i % 160, i / 160).g;
      near += distance < 0.1;
      missed += distance < 0.1 && light == 0;
      stray += distance > 5 && light > 0;
    }
    EXPECT_GT(near, 20) << view[0];
    EXPECT_LE(missed, near / 50) << view[0];
    EXPECT_EQ(stray, 0) << view[0];
  }
}

TEST(InverseIteration, IsSteadyWhileTheConstantMoves) {
  const Image before = pictureOf(kOutline, {"c=-0.4+0.6i", "zoom=1.8"});
  const int lit = changeBetween(before, Image(before.size()), 0.3F).count;
  EXPECT_LT(changeBetween(before, pictureOf(kOutline, {"c=-0.40001+0.6i", "zoom=1.8"}), 0.3F).count,
            lit / 50);
}

TEST(Text, IsPlacedWrappedAndClipped) {
  const TextPainter painter;
  Image picture({200, 100});
  painter.draw(picture, "HHH", 100, 50,
               {.lineHeight = 30, .horizontal = Align::Middle, .vertical = Align::Middle});
  const Box ink = changeBetween(picture, Image(picture.size()));
  EXPECT_NEAR(ink.left + ink.right, 199, 3);
  EXPECT_NEAR(ink.top + ink.bottom, 99, 3);
  EXPECT_EQ(painter.measure("one two", {.lineHeight = 20, .maxWidth = 50}).height, 40);
  EXPECT_EQ(painter.measure("é", {}).width, painter.measure("e", {}).width);
  EXPECT_GT(painter.measure("%{pts}\\n", {}).width, painter.measure("pts", {}).width * 2);

  Image other({200, 100});
  painter.draw(other, "far away \xff", -5000, 1e9, {});
  EXPECT_EQ(changeBetween(other, Image(other.size())).count, 0);
  EXPECT_EQ(painter.missingCharacters("aé\n\U0010FFFD\U0010FFFD"), "\U0010FFFD");
}

TEST(Text, ABrokenFontIsNamed) {
  const test::ScratchFolder folder;
  const auto scene = folder.write("scene.yaml", "overlay: {font: bad.ttf}");
  folder.write("bad.ttf", "no font");
  EXPECT_THAT([&] { Renderer(std::make_shared<Timeline>(loadScene(scene))).size(); },
              testing::ThrowsMessage<InputError>(HasSubstr("bad.ttf: not a font")));
}

constexpr const char* kJulia =
    "fractal: julia\niterations: 50\nquality: {samples: 1}\nvideo: {size: 320x200, duration: 4}\n";

TEST(Overlays, CaptionsKeepTheirTimesAndPlaces) {
  const std::string captioned = kJulia + std::string("overlay: {text: [{text: “é”, start: 1, end: 2}]}");
  EXPECT_EQ(changeBetween(pictureOf(kJulia), pictureOf(captioned, {}, 0.5)).count, 0);
  const Box caption = changeBetween(pictureOf(kJulia), pictureOf(captioned, {}, 1.5));
  EXPECT_GT(caption.count, 20);
  EXPECT_GT(caption.top, 160);
}

TEST(Overlays, TheInsetsDotFollowsTheConstant) {
  const std::string yaml =
      kJulia + std::string("overlay: {inset: true}\nc: ['=0.3-t/2', '=t/4']\ncolor: {exposure: 0}");
  const auto dotAt = [&](double time) {
    const Image picture = pictureOf(yaml, {}, time);
    return changeBetween(picture, Image(picture.size()), 0.6F);
  };
  // The map is 60 pixels for 2.9 units, and c moves by −2 + i.
  EXPECT_NEAR(dotAt(4).left - dotAt(0).left, -41, 2);
  EXPECT_NEAR(dotAt(4).top - dotAt(0).top, -21, 2);
}

TEST(Overlays, TheReadoutNamesTheView) {
  const auto rowsOf = [](const std::string& yaml) { return readoutRows(timelineOf(yaml)->at(0), 500, {}); };
  EXPECT_THAT(rowsOf("fractal: julia\nc: [0, 1]\ncenter: [-0.00025, 12]\nzoom: 2"),
              ElementsAre(Pair("centre", "−0.00025"), Pair("", "+12.00000 i"), Pair("zoom", "2.00"),
                          Pair("c", "+0.000000 +1.000000 i"), Pair("kind", "dendritic"), Pair("power", "2"),
                          Pair("iterations", "500")));
  EXPECT_THAT(rowsOf("zoom: 9.999e499"),
              AllOf(Contains(Pair("zoom", "1.00e500")),
                    Contains(Pair("centre", "−0.50000000000000000000…000000000000"))));
}

std::shared_ptr<const Timeline> classic(const std::string& name,
                                        const std::vector<std::string>& overrides = {}) {
  return std::make_shared<Timeline>(
      loadScene(MANDELREEL_SOURCE_DIR "/scenes/classics/" + name + ".yaml", overrides));
}

/// A classic scene with three rows of three pixels, centred on a point.
int64_t countAt(const std::string& name, const std::string& point, std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.end(), {"center=" + point, "video.size=3x3"});
  return Renderer(classic(name, overrides)).raw(0).counts[4];
}

TEST(Classics, WorkedExamples) {
  EXPECT_EQ(countAt("papadopoulos-cosine", "[1, 0]"), 3);                 // 1, 2, 5
  EXPECT_EQ(countAt("papadopoulos-cosine", "[1, 0]", {"bailout=5"}), 4);  // and 26
  EXPECT_EQ(countAt("papadopoulos-cosine", "[-1, 0]"), -1);
  EXPECT_EQ(countAt("vandevenne-rainbow-julia", "1+0.5i", {"c=-0.5+0.5i"}), 2);
  for (const std::string kind : {"dust", "solid", "dendritic"})
    EXPECT_THAT(readoutRows(classic("madness-julia-" + kind)->at(0), 1000, {}), Contains(Pair("kind", kind)));
}

/// Compares a classic's pixels with `codesOf(count)`, in sRGB from 0 to 1.
void expectColors(const std::string& name, const std::function<Vec3(int64_t)>& codesOf) {
  Image ramp({2, 1});
  ramp.set(1, 0, {1, 1, 1});
  Renderer renderer(classic(name, {"video.size=60x60", "quality.samples=1"}),
                    {.readPicture = [&](const std::filesystem::path&) { return ramp; }});
  const Image picture = renderer.at(0);
  const RawPicture raw = renderer.raw(0);
  int wrong = 0;
  for (int i = 0; i < 3600; ++i) {
    const Rgb light = picture.at(i % 60, i / 60);
    const Vec3 codes{linearToSrgb(light.r), linearToSrgb(light.g), linearToSrgb(light.b)};
    wrong += length(codes - codesOf(raw.counts[i])) > 2.0 / 255;
  }
  EXPECT_LE(wrong, 36) << name;
}

Vec3 grey(double code) { return {code, code, code}; }

Vec3 hue(int64_t n) {
  const auto part = [&](int shift) {
    const double sixths = std::fmod(shift + (n % 256) * 6.0 / 256, 6);
    return 1 - std::clamp(std::min(sixths, 4 - sixths), 0.0, 1.0);
  };
  return {part(5), part(3), part(1)};
}

TEST(Classics, ColorFormulas) {
  expectColors("fowler-black-and-white", [](int64_t n) { return grey(n < 0 ? 0 : 1); });
  expectColors("vandevenne-rainbow-julia", [](int64_t n) { return n < 0 ? Vec3{} : hue(n); });
  expectColors("madness-rainbow", [](int64_t n) { return hue(std::max<int64_t>(n, 0)); });
  expectColors("madness-grey", [](int64_t n) { return grey(n < 0 ? 0 : n % 256 / 255.0); });
  expectColors("papadopoulos-cosine", [](int64_t n) {
    const auto part = [n](double phase) { return 0.6 + 0.4 * std::cos(0.125662 * (n - 1) + phase); };
    return n < 0 ? Vec3{} : Vec3{part(0.9), part(0.3), part(0.2)};
  });
  // From black to white in Oklab, the light is the cube of the share.
  expectColors("zucconi-ramp",
               [](int64_t n) { return grey(n < 0 ? 0 : linearToSrgb(std::pow(n / 64.F, 3.F))); });
}

}  // namespace
}  // namespace mandelreel
