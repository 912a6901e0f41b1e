#include <gmock/gmock.h>

#include <random>
#include <thread>

#include "core/files.h"
#include "schedule/stopwatch.h"
#include "support/ffmpeg.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

/// A lossless movie of 200 frames in ten segments.
class RenderCommands : public testing::Test {
 protected:
  using Words = std::vector<std::string>;

  RenderCommands() {
    folder.write("scene.yaml",
                 "fractal: julia\nzoom: 1.5\niterations: 300\nvideo: {size: 96x54, fps: 2, crf: 0}\n"
                 "keyframes: [{time: 100, c: [-0.4, 0.6]}]\n");
  }

  static Words render(const Words& extra = {}) {
    Words words{"render", "scene.yaml", "--progress", "json"};
    words.insert(words.end(), extra.begin(), extra.end());
    return words;
  }
  Outcome run(const Words& words) const { return RunningProgram(folder.path(), words).wait(); }
  std::string succeed(const Words& words) const {
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.status, 0) << outcome.output;
    return outcome.output;
  }
  std::string framesOf(const char* name) const { return pixelsOf(folder / name, "yuv420p"); }
  bool has(const char* name) const { return std::filesystem::exists(folder / name); }

  /// From the last line of JSON that has the field; -1 if none has.
  static int64_t field(const std::string& output, const std::string& name) {
    const size_t at = output.rfind("\"" + name + "\": ");
    return at == std::string::npos ? -1 : std::stoll(output.substr(at + name.size() + 4));
  }
  /// Returns the count that was reported.
  static int64_t waitForFrames(RunningProgram& program, int64_t count) {
    for (std::string line; !(line = program.nextLine()).empty();) {
      if (field(line, "frames_done") >= count) return field(line, "frames_done");
    }
    return -1;
  }

  ScratchFolder folder;
};

TEST_F(RenderCommands, FiftyKillsGiveTheFramesOfAnUnbrokenRun) {
  RunningProgram unbroken(folder.path(), render({"-o", "whole.mp4"}));
  waitForFrames(unbroken, 0);
  const Stopwatch clock;
  ASSERT_EQ(unbroken.wait().status, 0);
  const double length = clock.seconds();
  const std::string whole = framesOf("whole.mp4");
  ASSERT_EQ(whole.size(), 200 * 96 * 54 * 3 / 2);

  std::mt19937 random(7);
  int resumes = 0;
  for (int kills = 0; kills < 50;) {
    // Half of the runs also keep single frames, as slow renders do.
    RunningProgram program(folder.path(), render({"--checkpoint", random() % 2 == 0 ? "0" : "20"}));
    resumes += waitForFrames(program, 0) > 0 ? 1 : 0;
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::uniform_real_distribution(0.0, length / 4)(random)));
    const Outcome outcome = program.stop(SIGKILL);
    ASSERT_THAT(outcome.status, testing::AnyOf(0, -SIGKILL)) << outcome.output;
    kills += outcome.status == 0 ? 0 : 1;
    if (!has("scene.mp4")) continue;
    ASSERT_TRUE(framesOf("scene.mp4") == whole) << "after " << kills << " kills";
    std::filesystem::remove(folder / "scene.mp4");
  }
  succeed(render());
  EXPECT_TRUE(framesOf("scene.mp4") == whole);
  EXPECT_GT(resumes, 10);
  EXPECT_FALSE(has("scene.mp4.work"));
}

TEST_F(RenderCommands, AFailedWriteIsExplainedAndResumed) {
  succeed(render({"-o", "whole.mp4"}));
  folder.write("scene.mp4", "an earlier movie");
  // The first limit stops a segment, and the second the joined file.
  for (const rlim_t limit : {rlim_t{2000}, rlim_t{std::filesystem::file_size(folder / "whole.mp4") / 2}}) {
    const Outcome outcome = RunningProgram(folder.path(), render(), limit).wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.output,
                testing::ContainsRegex("scene.mp4.work.*cannot write the file: File too large"));
    EXPECT_EQ(readFile(folder / "scene.mp4", 100), "an earlier movie");
  }
  EXPECT_THAT(succeed({"status", "scene.mp4"}), testing::HasSubstr("200 of 200 frames"));
  EXPECT_EQ(field(succeed(render()), "frames_resumed"), 200);
  EXPECT_TRUE(framesOf("scene.mp4") == framesOf("whole.mp4"));
}

TEST_F(RenderCommands, SignalsStopItAndSlowFramesAreKept) {
  // One segment, far too long to be finished here.
  const Words slow = render({"--set", "video.fps=120", "--set", "quality.samples=256", "--checkpoint", "0"});
  int64_t done = 0;
  for (const int signal : {SIGINT, SIGTERM}) {
    RunningProgram program(folder.path(), slow);
    EXPECT_GE(waitForFrames(program, 0), done);
    done = waitForFrames(program, done + 2);
    const Outcome outcome = program.stop(signal);
    EXPECT_EQ(outcome.status, 130);
    EXPECT_THAT(outcome.output, testing::HasSubstr("run the same command"));
  }
  RunningProgram last(folder.path(), slow);
  EXPECT_GE(field(last.nextLine() + last.nextLine(), "frames_resumed"), done);
}

TEST_F(RenderCommands, MemoryIsFlatOverATenfoldMovie) {
  const auto peak = [&](const std::string& seconds) {
    const Outcome outcome = run(render({"--set", "video={size: 160x90, fps: 30, preset: ultrafast, crf: 0}",
                                        "--set", "video.duration=" + seconds, "--set", "iterations=20",
                                        "--set", "quality.samples=1", "--threads", "2"}));
    EXPECT_EQ(outcome.status, 0) << outcome.output;
    return outcome.peakKilobytes;
  };
  // The extra frames come to 58 MB as the encoder takes them.
  EXPECT_LT(peak("100") - peak("10"), 10'000);
}

TEST_F(RenderCommands, ASequenceIsNumberedByFrameAndMatchesTheStills) {
  succeed(render({"--frames", "7:10", "-o", "new/%03d.png"}));
  succeed({"still", "scene.yaml", "--frame", "8", "-o", "still.png"});
  EXPECT_TRUE(readFile(folder / "new/008.png", 1 << 20) == readFile(folder / "still.png", 1 << 20));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "new"), {}), 3);
}

TEST_F(RenderCommands, ADraftIsSmallAndCarriesItsScene) {
  succeed(render({"--draft", "--frames", ":2", "--set", "video.size=642x362", "--set", "rotation=12"}));
  EXPECT_THAT(factsOf(folder / "scene.draft.mp4"), testing::HasSubstr("width=322\nheight=182"));
  succeed({"import", "scene.draft.mp4", "-o", "back.yaml"});
  EXPECT_EQ(succeed({"plan", "back.yaml"}),
            succeed({"plan", "scene.yaml", "--set", "video.size=642x362", "--set", "rotation=12"}));
}

TEST_F(RenderCommands, ASheetShowsTheLastFrame) {
  succeed({"sheet", "scene.yaml", "-o", "sheet.png", "--count", "3", "--columns", "2", "--tile", "96"});
  succeed({"still", "scene.yaml", "--frame", "199", "-o", "last.png"});
  EXPECT_TRUE(decoded(folder / "sheet.png", "-vf crop=96:54:6:82 -f rawvideo") ==
              pixelsOf(folder / "last.png"));
}

TEST_F(RenderCommands, MistakesAreRefusedAndLeaveNothingBehind) {
  const auto expectRefusal = [&](const Words& words, int status, const char* message) {
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.status, status) << message;
    EXPECT_THAT(outcome.output, testing::HasSubstr(message));
  };
  expectRefusal(render({"--frames", "190:201"}), 2, "0:200");
  expectRefusal(render({"--part", "4/3"}), 2, "K/N");
  expectRefusal(render({"--part", "1/201"}), 2, "at most 200");
  expectRefusal(render({"-o", "one.png"}), 2, "%05d");
  expectRefusal(render({"-o", "scene.yaml/a.mp4"}), 1, "scene.yaml/a.mp4");
  expectRefusal({"join", "scene.yaml"}, 1, "0:200 are missing");
  expectRefusal({"still", "scene.yaml", "-o", "a.tiff"}, 2, ".npy");
  expectRefusal({"status", "scene.mp4"}, 2, "no unfinished work");
  expectRefusal({"rendre"}, 2, "render");
  setenv("MANDELREEL_SIMD", "mmx", 1);
  expectRefusal(render(), 2, "MANDELREEL_SIMD");
  unsetenv("MANDELREEL_SIMD");
  EXPECT_THAT(succeed({"submit", "scene.yaml", "--parts", "4", "--dry-run", "--", "--time=5"}),
              testing::HasSubstr("--time=5 --array=1-4"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace mandelreel::test
