#include <gmock/gmock.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cmath>
#include <numeric>
#include <random>
#include <span>

#include "core/files.h"
#include "media/movies.h"
#include "media/npy.h"
#include "media/pixels.h"
#include "media/sound_levels.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

double srgbCode(double light) {
  light = std::clamp(light, 0.0, 1.0);
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

/// From below black to above white, with many dark values.
Image noise(Size size) {
  std::mt19937 random(1);
  const auto next = [&] { return std::pow(std::uniform_real_distribution(-0.2F, 1.05F)(random), 3.F); };
  return painted(size, [&] { return Rgb{next(), next(), next()}; });
}

TEST(Pixels, RgbIsTheNearestSrgbCode) {
  const Image image = noise({37, 9});
  forEachSimdTarget([&] {
    const auto bytes = valuesIn<uint8_t>(packRgb(image, {8}));
    const auto words = valuesIn<uint16_t>(packRgb(image, {16}));
    ASSERT_EQ(bytes.size(), 3 * image.size().area());
    for (int i = 0; i < std::ssize(bytes); ++i) {
      const double code = srgbCode(image.row(i % 3, i / 3 / 37)[i / 3 % 37]);
      ASSERT_NEAR(bytes[i], 255 * code, 0.501);
      ASSERT_NEAR(words[i], 65535 * code, 0.7);
    }
    EXPECT_EQ(packRgb(flat({1, 1}, {NAN, INFINITY, -INFINITY}), {8}), std::string("\0\xff\0", 3));
  });
}

TEST(Pixels, DitheredYuvAveragesToBt709BetweenCodes) {
  for (const Rgb color : {Rgb{1, 0, 0}, Rgb{0, 0, 0}, Rgb{0.013F, 0.31F, 0.72F}, Rgb{0.2F, 0.2F, 0.201F}}) {
    const double r = srgbCode(color.r), g = srgbCode(color.g), b = srgbCode(color.b);
    const double luma = 0.2126 * r + 0.7152 * g + 0.0722 * b;
    const auto codes = valuesIn<uint8_t>(packYuv(flat({32, 32}, color), {}));
    const auto expectPlane = [&](int first, int count, double exact) {
      const auto plane = std::span(codes).subspan(first, count);
      EXPECT_NEAR(std::accumulate(plane.begin(), plane.end(), 0.0) / count, exact, 0.01);
      EXPECT_LE(std::ranges::max(plane) - std::ranges::min(plane), color.g == 0 && color.r == 0 ? 0 : 1);
    };
    expectPlane(0, 1024, 16 + 219 * luma);
    expectPlane(1024, 256, 128 + 224 * (b - luma) / 1.8556);
    expectPlane(1280, 256, 128 + 224 * (r - luma) / 1.5748);
  }
}

TEST(Pixels, EveryInstructionSetGivesTheSameYuv) {
  const Image image = noise({38, 10});
  for (const YuvLayout layout : {YuvLayout{}, YuvLayout{10, true, false}, YuvLayout{12, false, false}}) {
    const std::string first = packYuv(image, layout);
    forEachSimdTarget([&] { EXPECT_TRUE(packYuv(image, layout) == first); });
  }
}

TEST(Pictures, DecodeToTheirPixels) {
  const ScratchFolder folder;
  const Image image = noise({37, 9});
  const auto saved = [&](const char* name, const Image& picture, int bits) {
    return folder.write(name,
                        encodePicture(picture, pictureFormatOf(name).value_or(PictureFormat::Png), bits));
  };
  EXPECT_TRUE(pixelsOf(saved("a.png", image, 8)) == packRgb(image, {8}));
  EXPECT_TRUE(pixelsOf(saved("b.png", image, 16), "rgb48le") == packRgb(image, {16}));
  EXPECT_TRUE(pixelsOf(saved("c.BMP", image, 8)) == packRgb(image, {8}));
  EXPECT_TRUE(packRgb(readPicture(folder / "b.png"), {8}) == packRgb(image, {8}));

  const auto jpeg =
      valuesIn<uint8_t>(pixelsOf(saved("d.jpg", flat({17, 9}, Rgb::fromBytes(200, 30, 90)), 8)));
  EXPECT_LE(std::hypot(jpeg.at(0) - 200, jpeg.at(1) - 30, jpeg.at(2) - 90), 3);
  const auto linear =
      valuesIn<float>(pixelsOf(saved("e.exr", flat({2, 2}, {0.25F, 3, 0.5F}), 8), "gbrpf32le"));
  EXPECT_THAT(linear, testing::ElementsAre(3, 3, 3, 3, 0.5, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25));
}

TEST(Pictures, NpyDescribesItsNumbers) {
  RawPicture raw;
  raw.size = {3, 1};
  raw.counts = {-1, 7, int64_t{1} << 40};
  const NpyFile file = npyOf(raw);
  EXPECT_EQ(file.header.substr(0, 10), std::string("\x93NUMPY\x01\x00\x76\x00", 10));
  EXPECT_EQ(file.header.size(), 10 + 0x76);
  EXPECT_THAT(file.header, HasSubstr("{'descr': '<i8', 'fortran_order': False, 'shape': (1, 3), }"));
  EXPECT_THAT(valuesIn<int64_t>(file.numbers), testing::ElementsAreArray(raw.counts));
}

/// Frame i is this colour throughout.
std::array<int, 3> colorOfFrame(int i) { return {30 + 10 * i, 220 - 9 * i, 90}; }

fs::path writeMovie(const fs::path& path, const VideoSettings& video, const std::vector<int>& lengths,
                    const MovieDetails& details = {}) {
  const auto draw = [&](int frame) {
    const auto [r, g, b] = colorOfFrame(frame);
    return flat(video.size, Rgb::fromBytes(r, g, b));
  };
  return writeFrames(path, video, lengths, draw, details);
}

TEST(Movies, UnevenSegmentsJoinInEveryFormat) {
  struct Case {
    const char *name, *codec;
    int bits;
    std::vector<std::string> facts;
  };
  const ScratchFolder folder;
  for (const Case& each :
       std::vector<Case>{{"a: é.mp4",
                          "",
                          8,
                          {"=h264", "=yuv420p\n", "color_space=bt709", "color_range=tv", "duration=1.400"}},
                         {"hevc.mp4", "hevc", 10, {"=hvc1", "=yuv420p10le", "color_space=bt709"}},
                         {"av1.mp4", "av1", 8, {"=av1", "color_space=bt709"}},
                         {"prores.mov", "prores", 8, {"=apch", "=yuv422p10le"}},
                         {"master.mkv", "ffv1", 16, {"=ffv1", "=gbrp16le"}},
                         {"web.webm", "", 8, {"=vp9", "color_space=bt709"}},
                         {"loop.gif", "", 8, {"=gif"}}}) {
    SCOPED_TRACE(each.name);
    const fs::path path = writeMovie(folder / each.name, tinyVideo(each.codec, each.bits), {5, 1, 8});
    const std::string facts = factsOf(path);
    for (const std::string& fact : each.facts) EXPECT_THAT(facts, HasSubstr(fact));
    const auto codes = valuesIn<uint8_t>(pixelsOf(path));
    ASSERT_EQ(codes.size(), 14 * 64 * 64 * 3);
    for (int i = 0; i < 14 * 3; ++i) {
      EXPECT_NEAR(codes[(i / 3 * 64 * 64 + 2080) * 3 + i % 3], colorOfFrame(i / 3)[i % 3], 4)
          << "frame " << i / 3;
    }
  }
}

TEST(Movies, CarryTheirProjectionTitleAndScene) {
  const ScratchFolder folder;
  VideoSettings video = tinyVideo();
  video.projection = Projection::Equirect;
  video.stereo = Stereo::TopBottom;
  const MovieDetails details{"100% %{pts} “é”", "zoom: 2\n# " + std::string(70000, 'x') + "\n"};
  for (const char* name : {"a.mp4", "a.mkv"}) {
    EXPECT_THAT(factsOf(writeMovie(folder / name, video, {2, 2}, details)),
                AllOf(HasSubstr("=equirectangular"), HasSubstr(details.title)));
  }
  // Versions of ffprobe word the stereo mode differently, so these are the containers' own bytes for it: the
  // st3d box with mode 1, and Matroska's StereoMode 3.
  EXPECT_NE(readFile(folder / "a.mp4", 1 << 20).find(std::string("st3d\0\0\0\0\1", 9)), std::string::npos);
  EXPECT_NE(readFile(folder / "a.mkv", 1 << 20).find("\x53\xb8\x81\x03"), std::string::npos);
  EXPECT_THAT(MovieFormat(video, "a.mov").warnings(), testing::ElementsAre(HasSubstr("360°")));
  writeMovie(folder / "a.mov", video, {1}, details);
  for (const char* name : {"a.mp4", "a.mkv", "a.mov"})
    EXPECT_TRUE(readEmbeddedScene(folder / name) == details.scene);
  const std::string bytes = readFile(folder / "a.mp4", 1 << 20);
  EXPECT_LT(bytes.find("moov"), bytes.find("mdat"));
}

TEST(Movies, WhatCannotWorkIsRefusedWithWhatWould) {
  const auto expectRefusal = [](const VideoSettings& video, const char* name, const char* advice) {
    EXPECT_THAT([&] { MovieFormat(video, name).identity(); }, ThrowsMessage<InputError>(HasSubstr(advice)));
  };
  expectRefusal(tinyVideo(), "a.avi", ".mp4");
  expectRefusal(tinyVideo("prores"), "a.mp4", ".mov");
  expectRefusal(tinyVideo("h264"), "a.webm", "vp9");
  expectRefusal(tinyVideo("h999"), "a.mp4", "hevc");
  expectRefusal(tinyVideo("h264", 16), "a.mp4", "ffv1");
  VideoSettings odd = tinyVideo(), misspelt = tinyVideo(), unknown = tinyVideo();
  odd.size = {65, 64};
  expectRefusal(odd, "a.mp4", "66x64");
  misspelt.preset = "slwo";
  expectRefusal(misspelt, "a.mp4", "slow");
  unknown.options["tuen"] = "film";
  expectRefusal(unknown, "a.mp4", "no option 'tuen'");
}

AudioSettings soundOf(const ScratchFolder& folder, const std::string& formula, double seconds) {
  AudioSettings audio;
  audio.file = folder / "sound.wav";
  outputOf("ffmpeg -v error -nostdin -f lavfi -i \"aevalsrc='" + formula +
           "':s=44100:d=" + std::to_string(seconds) + "\" " + audio.file.string());
  return audio;
}

TEST(Sound, IsShiftedFadedAndPaddedToTheMovie) {
  const ScratchFolder folder;
  VideoSettings video = tinyVideo();
  AudioSettings audio = soundOf(folder, "0.5*sin(2*PI*1000*t)*not(between(t,1,1.2))", 1.6);
  audio.offset = 0.25;
  audio.fade = 0.4;
  video.audio = audio;
  for (const char* name : {"a.mp4", "a.mkv", "a.webm"}) {
    SCOPED_TRACE(name);
    writeMovie(folder / name, video, {10, 10}, {"", "", 0, 20});
    const auto samples = valuesIn<float>(decoded(folder / name, "-vn -f f32le"));
    ASSERT_NEAR(static_cast<double>(samples.size()), 2 * 48000, 1024);
    const auto peakAt = [&](double seconds) {
      return std::ranges::max(std::span(samples).subspan(std::lround(seconds * 48000), 48));
    };
    EXPECT_NEAR(peakAt(0.2), 0.25, 0.03);
    for (const double loud : {0.5, 0.746, 0.953, 1.3}) EXPECT_NEAR(peakAt(loud), 0.5, 0.06) << loud;
    for (const double silent : {0.753, 0.946, 1.4, 1.9}) EXPECT_LT(peakAt(silent), 0.06) << silent;
  }
}

TEST(Sound, EachBandHearsItsOwnTone) {
  const ScratchFolder folder;
  const AudioLevels levels =
      measureLevels(soundOf(folder, "0.1*sin(2*PI*t*if(lt(t,1),80,if(lt(t,2),1000,8000)))", 3));
  EXPECT_NEAR(levels.duration, 3, 0.001);
  const std::array bands{&levels.bass, &levels.mid, &levels.treble};
  for (int second = 0; second < 3; ++second) {
    const auto at = static_cast<size_t>((second + 0.9) * levels.rate);
    EXPECT_NEAR(levels.loudness.at(at), 1, 0.05);
    for (int band = 0; band < 3; ++band) EXPECT_NEAR(bands[band]->at(at), band == second ? 1 : 0, 0.05);
  }
}

TEST(Inputs, ReachNeitherTheNetworkNorOtherFiles) {
  const int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
  sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
  socklen_t length = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  ASSERT_TRUE(bind(listener, generic, length) == 0 && listen(listener, 8) == 0 &&
              getsockname(listener, generic, &length) == 0);
  const std::string url = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port)) + "/a.mp3";

  const ScratchFolder folder;
  AudioSettings audio = soundOf(folder, "sin(1000*t)", 0.1);
  for (const fs::path& path : {fs::path(url), folder.write("broken.mp3", "not a sound"),
                               folder.write("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" +
                                                             url + "\n#EXT-X-ENDLIST\n"),
                               folder.write("list.ffconcat", "ffconcat version 1.0\nfile sound.wav\n")}) {
    audio.file = path;
    EXPECT_THAT([&] { measureLevels(audio); }, ThrowsMessage<InputError>(HasSubstr(path.string())));
    EXPECT_THROW(readPicture(path), InputError);
  }
  EXPECT_EQ(accept(listener, nullptr, nullptr), -1);
  close(listener);
}

}  // namespace
}  // namespace mandelreel::test
