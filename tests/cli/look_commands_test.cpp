// Looks and shaders, from the command line.
#include <gmock/gmock.h>

#include <chrono>
#include <thread>

#include "core/files.h"
#include "support/ffmpeg.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

class LookCommands : public testing::Test {
 protected:
  std::string run(const std::vector<std::string>& words, int status = 0) const {
    const Outcome outcome = RunningProgram(folder.path(), words).wait();
    EXPECT_EQ(outcome.status, status) << outcome.output;
    return outcome.output;
  }

  void writeShadedScene(const std::string& body) const {
    folder.write("s.glsl", "vec3 colour(void)\n{\n" + body + "\n}\n");
    folder.write("a.yaml", "color: {shader: s.glsl}\nvideo: {size: 32x32, fps: 4, duration: 1, crf: 0}");
  }

  int firstGreyOf(const char* name) const {
    return static_cast<uint8_t>(pixelsOf(folder / name, "rgb24").at(1));
  }

  ScratchFolder folder;
};

TEST_F(LookCommands, ListPrintAndDraw) {
  EXPECT_THAT(run({"looks"}), testing::AllOf(testing::StartsWith("default "), testing::HasSubstr("\ngold ")));
  EXPECT_EQ(run({"looks", "gold"}), readFile(MANDELREEL_SOURCE_DIR "/src/scene/looks/gold.yaml", 1 << 16));
  EXPECT_THAT(run({"looks", "gol"}, 2), testing::HasSubstr("'gold'"));
  folder.write("a.yaml",
               "color: {layers: {own: {}}}\nkeyframes: [{time: 1, color: {layers: {own: {offset: 1}}}}]");
  run({"looks", "ink", "neon", "--scene", "a.yaml", "--tile", "64", "-o", "two.png"});
  run({"looks", "ink", "ink", "--scene", "a.yaml", "--tile", "64", "-o", "one.png"});
  EXPECT_TRUE(pixelsOf(folder / "one.png", "gray") != pixelsOf(folder / "two.png", "gray"));
}

TEST_F(LookCommands, TheNewSceneHoldsTheWholeSetInAFrameOfAnyShape) {
  run({"new", "a"});
  for (const auto& [width, height] : {std::pair<size_t, size_t>{54, 96}, {96, 54}}) {
    run({"still", "a.yaml", "-o", "a.png", "--set",
         "video.size=" + std::to_string(width) + "x" + std::to_string(height), "--set", "color.mode=binary",
         "--set", "iterations=12"});
    const std::string greys = pixelsOf(folder / "a.png", "gray");
    EXPECT_GT(std::ranges::count(greys, 0), 200);
    for (size_t i = 0; i < greys.size(); ++i) {
      const bool isOnEdge = (i + 1) % width < 2 || i < width || i >= greys.size() - width;
      if (isOnEdge) ASSERT_EQ(static_cast<uint8_t>(greys[i]), 255) << i;
    }
  }
}

TEST_F(LookCommands, CheckNamesTheLineInTheShadersFile) {
  writeShadedScene("return vec3(nothing);");
  EXPECT_THAT(run({"check", "a.yaml"}, 2), testing::ContainsRegex("s.glsl:3:.*nothing"));
}

TEST_F(LookCommands, AnEditedShaderStartsAfreshAndTheMovieKeepsItsText) {
  writeShadedScene("return vec3(0.0);");
  run({"render", "a.yaml", "--part", "1/2"});
  writeShadedScene("return sRGB2linear(vec3(0.8));");
  run({"render", "a.yaml"});
  EXPECT_NEAR(firstGreyOf("a.mp4"), 204, 2);

  std::filesystem::remove(folder / "s.glsl");
  run({"import", "a.mp4", "-o", "b.yaml"});
  run({"still", "b.yaml", "-o", "b.png"});
  EXPECT_NEAR(firstGreyOf("b.png"), 204, 1);
}

TEST_F(LookCommands, CtrlCEndsAShaderThatNeverReturns) {
  // A driver may cut one loop short, so there are many.
  writeShadedScene(
      "float v = getNF();\nfor (;;) { for (int i = 0; v > -2.0; ++i) { while (v > -3.0) v = sin(v + "
      "float(i)); } if (v < -4.0) break; }\nreturn vec3(v);");
  RunningProgram program(folder.path(),
                         {"render", "a.yaml", "--set", "video.size=720p", "--progress", "json"});
  for (std::string line; !line.starts_with('{');) {
    line = program.nextLine();
    ASSERT_FALSE(line.empty());
  }
  std::this_thread::sleep_for(std::chrono::seconds(1));
  const auto asked = std::chrono::steady_clock::now();
  EXPECT_EQ(program.stop(SIGINT).status, 130);
  EXPECT_LT(std::chrono::steady_clock::now() - asked, std::chrono::seconds(20));
}

}  // namespace
}  // namespace mandelreel::test
