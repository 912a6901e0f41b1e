#include <gmock/gmock.h>

#include <atomic>
#include <numeric>
#include <thread>

#include "core/files.h"
#include "schedule/destination.h"
#include "schedule/estimate.h"
#include "schedule/frame_pipeline.h"
#include "schedule/process.h"
#include "schedule/render_job.h"
#include "schedule/slurm.h"
#include "schedule/threads.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Kind = WorkFolder::Kind;

TEST(FrameRanges, PartsAreContiguousAndBalancedByCost) {
  std::vector<float> costs(1000);
  std::iota(costs.begin(), costs.end(), 1.F);
  for (const int64_t count : {1, 3, 17, 900}) {
    const std::vector<FrameRange> parts = splitByCost({100, 1000}, costs, count, 50);
    ASSERT_EQ(std::ssize(parts), count);
    EXPECT_EQ(frameCountOf(parts), 900);
    EXPECT_TRUE(gapsIn({100, 1000}, parts).empty());
    const double share = (1000.0 * 1001 - 100 * 101) / 2 / static_cast<double>(count);
    for (const FrameRange part : parts) {
      EXPECT_GT(part.count(), 0);
      const double cost = std::accumulate(&costs[part.first], &costs[part.first] + part.count(), 0.0);
      if (count < 100) EXPECT_NEAR(cost / share, 1, 0.08);
    }
  }
}

TEST(FrameRanges, TheBestCoverIsNotTheGreedyOne) {
  EXPECT_THAT(bestCover({{0, 6}, {0, 4}, {4, 10}, {6, 8}}), ElementsAre(1, 2));
}

TEST(Pipeline, KeepsOrderAndBoundsTheFramesUnderWay) {
  std::atomic<int> underWay = 0;
  int most = 0;
  std::vector<std::string> seen;
  FramePipeline pipeline;
  pipeline.width = 4;
  pipeline.prepare = [&](int64_t frame) {
    most = std::max(most, ++underWay);
    return [frame] {
      std::this_thread::sleep_for(std::chrono::milliseconds(frame * 7 % 5));
      return std::to_string(frame);
    };
  };
  pipeline.accept = [&](int64_t, std::string_view bytes) {
    seen.emplace_back(bytes);
    --underWay;
  };
  runOnThreads(8, [&] { pipeline.run({{0, 40}, {60, 80}}); });
  ASSERT_EQ(seen.size(), 60);
  for (int i = 0; i < 60; ++i) EXPECT_EQ(seen[i], std::to_string(i < 40 ? i : i + 20));
  EXPECT_THAT(most, testing::AllOf(testing::Ge(2), testing::Le(4)));

  most = 0;
  pipeline.slowSeconds = 0;
  runOnThreads(8, [&] { pipeline.run({{0, 10}}); });
  EXPECT_EQ(most, 1) << "slow frames go one at a time";
}

TEST(TimeLeft, KnowsThatLaterFramesCostMore) {
  std::vector<float> costs(100, 1);
  std::fill(costs.begin() + 50, costs.end(), 10);
  Progress progress;
  progress.start(100, {{10, 100}}, 0);
  for (int frame = 0; frame < 20; ++frame) progress.frameDone(frame * 0.5);
  EXPECT_NEAR(progress.report().secondsLeft, 70 * 0.5, 1e-6);
  progress.setCosts(costs);
  EXPECT_NEAR(progress.report().secondsLeft, (20 + 50 * 10) * 0.5, 1e-6);
  EXPECT_EQ(progress.report().done, 30);
  EXPECT_EQ(progress.report().resumed, 10);
}

TEST(Threads, TheTightestQuotaAboveTheGroupCounts) {
  const ScratchFolder root;
  fs::create_directories(root / "a/b");
  root.write("a/b/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroupCpuLimit(root.path(), "/a/b"), std::nullopt);
  root.write("a/cpu.max", "250000 100000\n");
  root.write("cpu.max", "800000 100000\n");
  EXPECT_EQ(cgroupCpuLimit(root.path(), "/a/b"), 3);
}

TEST(Sequences, NeedOnePlaceForTheNumber) {
  EXPECT_EQ(numberedPath("50%d/a%%-%04d.png", 37), "50%d/a%-0037.png");
  for (const char* name : {"a.png", "%d-%d.png", "%s.png"}) EXPECT_THROW(numberedPath(name, 0), InputError);
}

TEST(SlurmScripts, PassTheUsersTextOnAsItIs) {
  const ScratchFolder folder;
  SlurmRequest request;
  request.program = "printf";
  request.folder = folder.path();
  const std::string text = "it's $(touch made) `touch made` \"\\\r\n#SBATCH --hold\nEND\n* é";
  EXPECT_EQ(runProcess({"sh"}, "printf %s " + shellLine({text})).output, text);

  request.program = folder.write("a program", "#!/bin/sh\nprintf '<%s>' \"$@\"");
  fs::permissions(request.program, fs::perms::owner_all);
  request.jobArguments = {text, ""};
  request.parts = 3;
  EXPECT_EQ(runProcess({"env", "SLURM_ARRAY_TASK_ID=2", "sh"}, partsJob(request).script).output,
            "<render><" + text + "><><--part><2/3>");
  EXPECT_FALSE(fs::exists(folder / "made"));
  request.sbatchOptions = {"--array=1-9"};
  EXPECT_THROW(partsJob(request), InputError);
}

/// 60 lossless frames, in three segments.
class Jobs : public testing::Test {
 protected:
  static constexpr std::string_view kScene = R"(fractal: julia
color: {palette: colors.map}
iterations: 100
video: {size: 48x32, fps: 2, crf: 0}
keyframes: [{time: 30, c: [-0.4, 0.6]}]
)";

  Jobs() { folder.write("colors.map", "0 0 0\n255 128 0\n"); }

  RenderJob job(std::string_view extra = "", const char* name = "out.mp4") const {
    return {loadMovie(folder.write("scene.yaml", std::string(kScene).append(extra))), folder / name};
  }
  void expectWhole() const {
    job("", "whole.mp4").render();
    EXPECT_TRUE(pixelsOf(folder / "out.mp4", "yuv420p") == pixelsOf(folder / "whole.mp4", "yuv420p"));
  }
  /// Returns how many frames were kept from earlier runs.
  int64_t finish() const {
    RenderJob rest = job();
    rest.render();
    return rest.progress().report().resumed;
  }

  ScratchFolder folder;
};

TEST_F(Jobs, OnlyWhatChangesThePixelsChangesTheWorkFolder) {
  const fs::path first = job().work().path();
  EXPECT_EQ(job("# a comment\ntitle: New\n").work().path(), first);
  EXPECT_NE(job("rotation: 0.001\n").work().path(), first);
  folder.write("colors.map", "0 0 0\n255 128 1\n");
  EXPECT_NE(job().work().path(), first);
}

TEST_F(Jobs, OtherWorkAndOtherFilesAreLeftAlone) {
  const FrameRange drawn = job("rotation: 10\n").renderPart({1, 2});
  job().renderPart({1, 3});
  const fs::path notes = job().work().path() / "notes.txt";
  writeFileAtomically(notes, "mine");
  EXPECT_THAT(job().warnings(), ElementsAre(HasSubstr("different scene")));
  finish();
  expectWhole();
  EXPECT_THAT(std::vector<fs::path>(fs::directory_iterator(notes.parent_path()), {}), ElementsAre(notes));
  EXPECT_THAT(job("rotation: 10\n").work().undrawn({0, 60}), ElementsAre(FrameRange{drawn.end, 60}));
}

TEST_F(Jobs, CutAndDamagedSegmentsAreDrawnAgain) {
  job().renderPart({1, 1});
  const std::vector<Piece> pieces = job().work().pieces(Kind::Finished);
  ASSERT_EQ(pieces.size(), 3);
  fs::resize_file(pieces[0].path, fs::file_size(pieces[0].path) / 2);
  std::string bytes = readFile(pieces[2].path, 1 << 20);
  bytes[bytes.size() / 2] ^= 1;
  writeFileAtomically(pieces[2].path, bytes);
  EXPECT_THAT([&] { job().join(); }, ThrowsMessage<Error>(HasSubstr("0:20, 40:60")));
  EXPECT_EQ(finish(), 20);
  expectWhole();
  EXPECT_FALSE(fs::exists(folder / "out.mp4.work"));
}

TEST_F(Jobs, JoinNamesTheMissingParts) {
  for (const int number : {4, 1}) job().renderPart({number, 4});
  EXPECT_THAT([&] { job().join(); }, ThrowsMessage<Error>(HasSubstr("parts 2/4, 3/4")));
  EXPECT_FALSE(fs::exists(folder / "out.mp4"));
  for (const int number : {2, 3}) job().renderPart({number, 4});
  job().join();
  expectWhole();
}

TEST_F(Jobs, TwoRendersOfTheSameFramesExcludeEachOther) {
  RenderJob first = job();
  first.renderPart({1, 2});  // its claim lasts as long as it does
  job().renderPart({2, 2});
  EXPECT_THAT([&] { job().render(); }, ThrowsMessage<Error>(HasSubstr("another process")));
  EXPECT_TRUE(first.work().undrawn({0, 60}).empty());
}

TEST_F(Jobs, WorkOfANewerFormatIsRefused) {
  writeFileAtomically(job().work().path() / "manifest.json", R"({"format": 2})");
  EXPECT_THAT([&] { job().render(); }, ThrowsMessage<Error>(HasSubstr("newer")));
}

TEST_F(Jobs, ReferenceOrbitsAreKeptAndChecked) {
  WorkFolder work = WorkFolder(folder / "out.mp4", "abc");
  work.claim({});
  work.save("orbit/1", "old");
  work.save("orbit/1", "new");
  EXPECT_EQ(WorkFolder(folder / "out.mp4", "abc").load("orbit/1"), "new");
  EXPECT_EQ(work.load("orbit/2"), std::nullopt);
  for (const fs::path& path : std::vector<fs::path>(fs::directory_iterator(work.path()), {})) {
    if (path.extension() == ".orbit") writeFileAtomically(path, "nex");
  }
  EXPECT_EQ(work.load("orbit/1"), std::nullopt);
}

TEST(Estimates, CostsAndSoPartsAreTheSameOnEveryMachine) {
  const Movie movie(
      parseScene("center: [-0.743643887037158704, 0.131825904205311970]\niterations: 2000\n"
                 "video: {fps: 2}\nkeyframes: [{time: 8, zoom: 1e9}]"));
  const std::vector<float> costs = portableFrameCosts(movie);
  EXPECT_GT(costs.back(), costs.at(3));
  runOnThreads(3, [&] { forEachSimdTarget([&] { EXPECT_EQ(portableFrameCosts(movie), costs); }); });
}

TEST(Estimates, TheSizeIsWithinAFactorOfTwo) {
  const ScratchFolder folder;
  const Movie movie(
      parseScene("fractal: julia\niterations: 100\nvideo: {size: 640x360, preset: veryfast}\n"
                 "quality: {samples: 1}\nkeyframes: [{time: 2, c: [-0.4, 0.6]}]"));
  RenderJob(movie, folder / "a.mp4").render();
  EXPECT_NEAR(std::log2(estimateMovie(movie).bytes / static_cast<double>(fs::file_size(folder / "a.mp4"))), 0,
              1);
}

}  // namespace
}  // namespace mandelreel::test
