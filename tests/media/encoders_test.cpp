#include <gmock/gmock.h>

#include <random>

#include "core/files.h"
#include "core/text.h"
#include "media/encoder_tuning.h"
#include "media/movies.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"

namespace mandelreel::test::encoders {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Options = std::map<std::string, std::string>;

Image speckled(int seed) {
  std::mt19937 random(seed);
  const auto next = [&] { return std::uniform_real_distribution(0.F, 1.F)(random); };
  return painted({64, 64}, [&] { return Rgb{next(), next(), next()}; });
}

TEST(EncoderOptions, TheScenesRateControlWinsOverOurs) {
  const ScratchFolder folder;
  const auto bytesOf = [&](const char* codec, double crf, const Options& options) {
    VideoSettings video = tinyVideo(codec);
    video.preset = "ultrafast";
    video.crf = crf;
    video.options = options;
    return std::filesystem::file_size(writeFrames(folder / "a.mkv", video, {2}, speckled));
  };
  struct Case {
    const char* codec;
    double crf;
    Options coarse;
  };
  for (const auto& [codec, crf, coarse] :
       std::vector<Case>{{"h264", 10, {{"qp", "50"}}},
                         {"h264", 0, {{"crf", "50"}}},
                         {"h264", 10, {{"x264-params", "qp=50"}}},
                         {"hevc", 10, {{"qp", "50"}}},
                         {"hevc", 0, {{"crf", "50"}}},
                         {"libsvtav1", 5, {{"qp", "62"}}},
                         {"libaom-av1", 5, {{"crf", "63"}}},
                         {"librav1e", 5, {{"rav1e-params", "quantizer=250"}}},
                         {"vp9", 0, {{"crf", "63"}}}}) {
    EXPECT_LT(2 * bytesOf(codec, crf, coarse), bytesOf(codec, crf, {}))
        << codec << " " << coarse.begin()->first;
  }
}

TEST(EncoderOptions, AModeThatIsTurnedOffLeavesTheCrf) {
  VideoSettings video = tinyVideo();
  for (const Options& options : {Options{{"b", "0"}}, Options{{"x265-params", "lossless=0"}}}) {
    video.options = options;
    EXPECT_EQ(encoderOptions("libx265", video, 1)["crf"], "18");
  }
}

TEST(EncoderOptions, LimitTheThreadsOfEncodersThatIgnoreLibavs) {
  VideoSettings video = tinyVideo();
  EXPECT_EQ(encoderOptions("libsvtav1", video, 3)["svtav1-params"], "lp=3");
  video.options = {{"threads", "2"}};
  EXPECT_EQ(encoderOptions("libsvtav1", video, 3)["svtav1-params"], "lp=2");
  EXPECT_THAT(encoderOptions("libx265", video, 3)["x265-params"], HasSubstr("pools=3"));
}

TEST(EncoderOptions, AProResProfileAgreesWithItsChroma) {
  const ScratchFolder folder;
  VideoSettings video = tinyVideo("prores");
  for (const auto& [options, tag] :
       std::vector<std::pair<Options, std::string>>{{{{"profile", "lt"}}, "apcs"},
                                                    {{{"profile", "4444"}}, "ap4h"},
                                                    {{{"profile", "5"}}, "ap4x"},
                                                    {{{"pix_fmt", "yuv444p10le"}}, "ap4h"}}) {
    video.options = options;
    EXPECT_THAT(factsOf(writeFrames(folder / "a.mov", video, {1}, speckled)),
                AllOf(HasSubstr("=" + tag), HasSubstr(tag[2] == '4' ? "=yuv444p" : "=yuv422p")));
  }
  video.options = {{"profile", "4444"}, {"pix_fmt", "yuv422p10le"}};
  EXPECT_THROW(MovieFormat(video, "a.mov"), InputError);
}

TEST(Gifs, KeepTheirLengthWithDelaysThatPlayersKeep) {
  const ScratchFolder folder;
  for (const auto& [fps, frames] : {std::pair{50, 25}, {60, 31}, {120, 62}, {24, 12}}) {
    SCOPED_TRACE(fps);
    VideoSettings video = tinyVideo();
    video.size = {16, 16};
    video.fps = {fps, 1};
    const auto draw = [&](int frame) { return flat(video.size, Rgb::fromBytes(4 * frame, 0, 0)); };
    const std::string bytes = readFile(writeFrames(folder / "a.gif", video, {5, frames - 5}, draw), 1 << 20);
    int hundredths = 0;
    // Each picture follows a graphic control extension, which holds its delay.
    for (size_t at = 0; (at = bytes.find("\x21\xf9\x04", at + 1)) != std::string::npos;) {
      EXPECT_GE(bytes[at + 4], 2);
      hundredths += bytes[at + 4];
    }
    EXPECT_NEAR(hundredths, 100.0 * frames / fps, 0.5);
  }
}

}  // namespace
}  // namespace mandelreel::test::encoders
