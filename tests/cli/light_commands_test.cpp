// Alpha, depth and HDR, from a scene to its files.
#include <gmock/gmock.h>

#include "core/files.h"
#include "support/ffmpeg.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

class LightCommands : public testing::Test {
 protected:
  void succeed(const std::vector<std::string>& words) const {
    const Outcome outcome = RunningProgram(folder.path(), words).wait();
    EXPECT_EQ(outcome.status, 0) << outcome.output;
  }

  ScratchFolder folder;
};

TEST_F(LightCommands, ASolidStandsBeforeAClearBackgroundAndHasDepth) {
  folder.write(
      "a.yaml",
      "fractal: mandelbulb\nglow: {strength: 0}\nvideo: {size: 32x32, fps: 2, duration: 1, alpha: true}");
  for (const auto& [output, file] : {std::pair{"a.mov", "a.mov"}, {"%d.png", "1.png"}, {"%d.exr", "1.exr"}}) {
    succeed({"render", "a.yaml", "-o", output});
    const std::string pixels = pixelsOf(folder / file, "rgba");
    EXPECT_EQ(pixels.at(3), 0) << file;
    EXPECT_GE(static_cast<uint8_t>(pixels.at(4 * (16 * 32 + 16) + 3)), 254) << file;
  }
  // A channel's name in the header, and its type: 2 is float.
  EXPECT_THAT(readFile(folder / "1.exr", 1 << 20), testing::HasSubstr(std::string("\0Z\0\2\0\0\0", 7)));
  succeed({"still", "a.yaml", "--frame", "1", "-o", "still.exr"});
  EXPECT_TRUE(readFile(folder / "1.exr", 1 << 20) == readFile(folder / "still.exr", 1 << 20));
}

TEST_F(LightCommands, LightLevelsOfAnEarlierRunCount) {
  folder.write("a.yaml", R"(color: {palette: [white], inside: white, exposure: 4}
video: {size: 64x64, fps: 4, hdr: pq, codec: h264}
keyframes: [{time: 0.2, color: {exposure: 1}}, {time: 1, color: {exposure: 1}}])");
  succeed({"render", "a.yaml", "--part", "1/2"});
  succeed({"render", "a.yaml"});
  EXPECT_THAT(factsOf(folder / "a.mp4"), testing::HasSubstr("max_content=812\n"));
}

}  // namespace
}  // namespace mandelreel::test
