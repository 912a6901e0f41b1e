// HDR and alpha, from linear light to what FFmpeg reads back.
#include <gmock/gmock.h>

#include <cmath>

#include "core/files.h"
#include "media/develop.h"
#include "media/movies.h"
#include "media/pixels.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"
#include "support/simd_targets.h"

namespace mandelreel::test::light {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

double signalOf(Rgb light, Hdr kind, int channel = 0) {
  return valuesIn<uint16_t>(packRgb(flat({1, 1}, light), {16, false, kind})).at(channel) / 65535.0;
}
Rgb greyOf(float nits) { return {nits / 203, nits / 203, nits / 203}; }

TEST(Hdr, SignalsAreThoseOfTheStandards) {
  forEachSimdTarget([] {
    for (const auto& [nits, signal] :
         {std::pair{0.F, 0.0}, {100, 0.5081}, {203, 0.5807}, {1000, 0.7518}, {1e4, 1}, {1e6, 1}})
      EXPECT_NEAR(signalOf(greyOf(nits), Hdr::Pq), signal, 2e-4) << nits;
    // BT.2408: on a display of 1000 cd/m², an 18% grey card, reference white and the peak.
    for (const auto& [nits, signal] : {std::pair{0.F, 0.0}, {26, 0.38}, {203, 0.75}, {1000, 1}, {1e6, 1}})
      EXPECT_NEAR(signalOf(greyOf(nits), Hdr::Hlg), signal, 2e-3) << nits;
    // BT.2111's bar of BT.709 red, in 10-bit narrow-range codes.
    for (const auto& [channel, code] : {std::pair{0, 531}, {1, 351}, {2, 257}})
      EXPECT_NEAR(64 + 876 * signalOf({1, 0, 0}, Hdr::Pq, channel), code, 2);
  });
}

TEST(Hdr, MoviesTellTheLightOfAllTheirSegments) {
  const ScratchFolder folder;
  VideoSettings video = tinyVideo();
  video.hdr = Hdr::Pq;
  video.preset = "ultrafast";
  const auto draw = [&](int frame) {
    Image image = flat(video.size, greyOf(frame == 0 ? 400 : 100));
    if (frame == 2) image.set(5, 5, {1000.F / 203, 0, 0});  // 627 in BT.2020's red
    return image;
  };
  for (const auto& [name, codec] :
       {std::pair{"a.mp4", ""}, {"a.mkv", "h264"}, {"a.mov", "prores"}, {"a.webm", ""}}) {
    SCOPED_TRACE(name);
    video.codec = codec;
    const auto path = writeFrames(folder / name, video, {2, 1, 1}, draw);
    EXPECT_THAT(factsOf(path),
                AllOf(HasSubstr("color_transfer=smpte2084"), HasSubstr("color_primaries=bt2020"),
                      HasSubstr("color_space=bt2020nc"), HasSubstr("p10le"), HasSubstr("Mastering display"),
                      HasSubstr("max_content=627\n"), HasSubstr("max_average=400\n")));
    EXPECT_NEAR(valuesIn<uint16_t>(pixelsOf(path, "yuv420p10le")).at(6 * 64 * 64 - 3000), 64 + 876 * 0.5081,
                2);
  }
  EXPECT_THAT(factsOf(folder / "a.mp4"), AllOf(HasSubstr("=hvc1"), HasSubstr("red_x=34000/50000"),
                                               HasSubstr("max_luminance=10000000/10000")));
  video.hdr = Hdr::Hlg;
  EXPECT_THAT(factsOf(writeFrames(folder / "b.mp4", video, {1}, draw)), HasSubstr("=arib-std-b67"));
}

/// One colour, in bands that are clear, half clear and solid.
Image veiled(Size size) {
  Image image(size, true);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x)
      image.paint(x, y, Rgb::fromBytes(200, 120, 40), y < 16 ? 0.F : y < 48 ? 0.5F : 1.F);
  }
  return image;
}

TEST(Alpha, IsStraightInMoviesAndPng) {
  const ScratchFolder folder;
  VideoSettings video = tinyVideo();
  video.alpha = true;
  folder.write("a.png", encodePng(veiled(video.size)));
  folder.write("b.png", encodePng(veiled(video.size), 16));
  for (const std::string name : {"a.mov", "a.webm", "a.mkv", "a.png", "b.png"}) {
    SCOPED_TRACE(name);
    const bool isMovie = !name.ends_with(".png");
    if (isMovie) writeFrames(folder / name, video, {2, 1}, [&](int) { return veiled(video.size); });
    // FFmpeg's own VP9 decoder leaves the alpha out.
    const auto codes = valuesIn<uint8_t>(outputOf(std::string("ffmpeg -v error -nostdin ") +
                                                  (name == "a.webm" ? "-c:v libvpx-vp9" : "") + " -i " +
                                                  (folder / name).string() + " -f rawvideo -pix_fmt rgba -"));
    ASSERT_EQ(codes.size(), (isMovie ? 3 : 1) * 64 * 64 * 4);
    const auto inLastFrame = [&](int y, int channel) { return *(codes.end() - (64 - y) * 64 * 4 + channel); };
    for (const auto& [y, alpha] : {std::pair{8, 0}, {32, 128}, {56, 255}})
      EXPECT_NEAR(inLastFrame(y, 3), alpha, 2);
    for (const int y : {32, 56}) EXPECT_NEAR(inLastFrame(y, 0), 200, 4);
  }
  EXPECT_THAT(factsOf(folder / "a.mov"), HasSubstr("=ap4h"));
}

TEST(Alpha, IsPremultipliedInExr) {
  const ScratchFolder folder;
  const auto planes =
      valuesIn<float>(pixelsOf(folder.write("a.exr", encodeExr(veiled({64, 64}))), "gbrapf32le"));
  const auto at = [&](int plane, int y) { return planes.at((plane * 64 + y) * 64); };
  EXPECT_THAT((std::array{at(3, 8), at(3, 32), at(3, 56)}), testing::ElementsAre(0, 0.5, 1));
  EXPECT_NEAR(at(2, 32), srgbToLinear(200.F / 255) / 2, 1e-3);
}

TEST(Light, AFormatThatWouldLoseItIsRefused) {
  VideoSettings clear = tinyVideo(), bright = tinyVideo();
  clear.alpha = true;
  bright.hdr = Hdr::Hlg;
  const auto expectRefusal = [](const VideoSettings& video, const char* name, const char* word) {
    EXPECT_THAT([&] { MovieFormat(video, name).identity(); }, ThrowsMessage<InputError>(HasSubstr(word)))
        << name;
  };
  for (const char* name : {"a.mp4", "a.gif", "%d.jpg"}) expectRefusal(clear, name, "alpha");
  for (const char* name : {"a.gif", "%d.bmp"}) expectRefusal(bright, name, "HDR");
  clear.options["profile"] = "hq";
  expectRefusal(clear, "a.mov", "4444");
}

TEST(Light, ExposureComesBeforeTheToneMap) {
  const auto shown = [](float light, float exposure, Response response) {
    Image image = flat({1, 1}, {light, light, light});
    develop(image, exposure, response);
    return image.at(0, 0).g;
  };
  EXPECT_FLOAT_EQ(shown(0.5F, 8, Response::Linear), 4);
  EXPECT_FLOAT_EQ(shown(0.5F, 8, Response::Film), shown(4, 1, Response::Film));
  EXPECT_LT(shown(0.5F, 8, Response::Film), 1) << "the shoulder keeps highlights from clipping";
}

}  // namespace
}  // namespace mandelreel::test::light
