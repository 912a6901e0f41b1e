// Reading looks, layers, shaders and steps.
#include <gmock/gmock.h>

#include "scene/look_files.h"
#include "scene/look_swap.h"
#include "scene/scene.h"
#include "support/scratch_folder.h"

namespace mandelreel {
namespace {

class LookReading : public testing::Test {
 protected:
  Scene read(const std::string& text) const { return parseScene(text, folder / "scene.yaml"); }

  void expectSame(const std::string& text, const std::string& plainly) const {
    EXPECT_EQ(read(text).canonical(), read(plainly).canonical()) << text;
  }

  void expectError(const std::string& text, const std::string& pattern) const {
    EXPECT_THAT([&] { read(text); }, testing::ThrowsMessage<InputError>(testing::ContainsRegex(pattern)))
        << text;
  }

  test::ScratchFolder folder;
};

TEST_F(LookReading, ABuiltInLookIsJustItsYaml) {
  EXPECT_GE(builtInLookNames().size(), 12U);
  for (const std::string& name : builtInLookNames()) {
    const std::string text(builtInLook(name).value_or(""));
    EXPECT_THAT(text, testing::StartsWith("# ")) << name;
    expectSame("color: {look: " + name + "}", text);
    EXPECT_THAT(read(text).warnings, testing::IsEmpty()) << name;
  }
}

TEST_F(LookReading, TheSceneOverridesItsLookLayerByLayer) {
  folder.write("mine.yaml",
               "zoom: 5\ncolor: {palette: fire, layers: {a: {curve: sqrt, period: 9}, b: {source: angle}}}");
  expectSame(
      "color: {look: mine.yaml, layers: {c: {source: trap}, a: {period: 2}}}",
      "color: {palette: fire, layers: {a: {curve: sqrt, period: 2}, b: {source: angle}, c: {source: trap}}}");
  expectSame("color: {look: mine.yaml, palette: dusk, layers: {a: off}}",
             "color: {palette: dusk, layers: {b: {source: angle}}}");
  expectSame("color: {look: mine.yaml, mode: bands}", "color: {palette: fire, mode: bands}");
}

TEST_F(LookReading, ASolidTakesOnlyThePalette) {
  folder.write("mine.yaml", "color: {palette: fire, layers: {a: {source: angle}}}");
  expectSame("fractal: mandelbulb\ncolor: {look: mine.yaml}", "fractal: mandelbulb\ncolor: {palette: fire}");
}

TEST_F(LookReading, KallesFraktalersPaletteFileIsALook) {
  folder.write("a.kfp", "ColorMethod: 1\r\nIterDiv: 0.5\r\nColors: 0,0,255,255,0,0,\r\n");
  expectSame("color: {look: a.kfp}",
             "color: {palette: {eased: [red, blue]}, layers: {base: {curve: sqrt, period: 512}}}");
}

TEST_F(LookReading, TheTextOfItsFilesIsPartOfTheScene) {
  folder.write("mine.yaml", "color: {shader: s.glsl}");
  folder.write("s.glsl", "vec3 colour(void) { return vec3(0.25); }");
  const Scene before = read("color: {look: mine.yaml}");
  folder.write("s.glsl", "vec3 colour(void) { return vec3(0.5); }");
  EXPECT_NE(read("color: {look: mine.yaml}").canonical(), before.canonical());
}

TEST_F(LookReading, AnotherLookReplacesTheScenesLayersAndTheirKeys) {
  const Scene scene =
      read("color: {layers: {a: {}}}\nkeyframes: [{time: 2, zoom: 9, color: {layers: {a: {offset: 1}}}}]");
  EXPECT_EQ(sceneInLook(scene, "ink").canonical(),
            read("color: {look: ink}\nkeyframes: [{time: 2, zoom: 9}]").canonical());
}

TEST_F(LookReading, FaultsHaveTheirPlaceAndCause) {
  folder.write("ring.yaml", "color: {look: ring.yaml}");
  folder.write("bad.yaml", "color:\n  layers:\n    a: {blend: scren}");
  folder.write("bare.yaml", "zoom: 2");
  const std::string keyed = "color: {layers: {base: {}}}\nkeyframes: [{time: 1, color: ";
  expectError("color: {look: goldd}", "scene.yaml:1:15: .*'gold'");
  expectError("color: {look: gone.yaml}", "scene.yaml:1:15: .*gone.yaml");
  expectError("color: {look: ring.yaml}", "ring.yaml:1:15: .*back to itself");
  expectError("color: {look: bad.yaml}", "bad.yaml:3:16: .*'screen'");
  expectError("color: {look: bare.yaml}", "scene.yaml:1:15: .*no 'color:'");
  expectError("color: {layers: [a]}", "scene.yaml:1:17: .*named layers");
  expectError("color: {layers: {a: {perod: 2}}}", "scene.yaml:1:22: .*'period'");
  expectError("color: {layers: {a: {period: 0}}}", "scene.yaml:1:30: .*period");
  expectError(keyed + "{layers: {bsae: {offset: 1}}}}]", "scene.yaml:2:40: .*'base'");
  expectError(keyed + "{layers: {base: {shape: sine}}}}]", "scene.yaml:2:47: .*cannot be keyed");
  expectError(keyed + "{uniforms: {gain: 1}}}]", "scene.yaml:2:42: .*no uniform 'gain'");
  expectError("color: {shader: gone.glsl}", "scene.yaml:1:17: .*gone.glsl");
}

TEST_F(LookReading, FaultsInStepsPointAtTheWord) {
  expectError(R"(steps: [sqr, "absx absz sqr"])", "scene.yaml:1:20: .*'absz'");
  expectError("steps: [sqr, absx]", "scene.yaml:1:14: .*needs a power");
  expectError(R"(steps: ["pow{2.5}"])", "scene.yaml:1:10: .*whole power");
  expectError(R"(steps: ["pow{9} pow{9}"])", "scene.yaml:1:17: .*81; the limit is 64");
  expectError(R"(steps: ["sqr rot"])", "scene.yaml:1:14: .*degrees");
  expectError(R"(steps: ["sqr add absx"])", "scene.yaml:1:18: .*ends a step");
  expectError("steps: []", "scene.yaml:1:8: .*from 1 to 64");
  expectError("steps: [[sqr]]", "scene.yaml:1:9: .*a step in quotes");
  std::string steps, words;
  for (int i = 0; i < 65; ++i) {
    steps += "sqr, ";
    words += "negx ";
  }
  expectError("steps: [" + steps + "]", "scene.yaml:1:8: .*from 1 to 64");
  expectError("steps: [" + words + "sqr]", "scene.yaml:1:169: .*at most 32 words");
  expectError("stretch: {factor: 0}", "scene.yaml:1:19: .*factor");
}

}  // namespace
}  // namespace mandelreel
