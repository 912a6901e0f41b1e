#include <gmock/gmock.h>

#include "overlay/readout.h"
#include "render/renderer.h"

namespace mandelreel::test {
namespace {

using testing::Contains;
using testing::Pair;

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
}  // namespace mandelreel::test
