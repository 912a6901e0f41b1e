#include "media/pictures.h"

#include <fmt/core.h>

#include "core/errors.h"
#include "core/text.h"
#include "media/encoder_tuning.h"
#include "media/input_file.h"
#include "media/pixels.h"

namespace mandelreel {
namespace {

std::string encodeWithLibav(const Image& image, AVCodecID id, AVPixelFormat format) {
  const AVCodec* codec = LIBAV(avcodec_find_encoder)(id);
  const std::string name = LIBAV(avcodec_get_name)(id);
  if (codec == nullptr) throw Error(fmt::format("this FFmpeg has no {} encoder; use .png", name));
  const auto picture =
      libav::converted(*libav::pictureFromBytes(packRgb(image, {}), image.size(), AV_PIX_FMT_RGB24), format);
  picture->quality = 2 * FF_QP2LAMBDA;

  const auto encoder = libav::newCodecContext(codec);
  encoder->width = image.width();
  encoder->height = image.height();
  encoder->pix_fmt = format;
  encoder->color_range = AVCOL_RANGE_JPEG;
  encoder->time_base = {1, 1};
  encoder->sample_aspect_ratio = {1, 1};  // without it, a JPEG has no JFIF header
  encoder->flags |= AV_CODEC_FLAG_QSCALE;
  libav::check(LIBAV(avcodec_open2)(encoder.get(), codec, nullptr), "cannot encode the picture as " + name);
  std::string bytes;
  const auto take = [&](AVPacket& packet) { bytes.append(packet.data, packet.data + packet.size); };
  libav::encode(*encoder, picture.get(), take);
  libav::encode(*encoder, nullptr, take);
  return bytes;
}

}  // namespace

std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  if (extension == ".png") return PictureFormat::Png;
  if (extension == ".jpg" || extension == ".jpeg") return PictureFormat::Jpeg;
  if (extension == ".bmp") return PictureFormat::Bmp;
  if (extension == ".exr") return PictureFormat::Exr;
  return std::nullopt;
}

void checkPictureFormat(PictureFormat format, const VideoSettings& video) {
  if (format == PictureFormat::Png || format == PictureFormat::Exr) return;
  if (video.alpha)
    throw InputError(placeOf(video, "video.alpha"),
                     "JPEG and BMP hold no alpha; use .png or .exr, or turn video.alpha off");
  if (video.hdr != Hdr::None)
    throw InputError(placeOf(video, "video.hdr"),
                     "JPEG and BMP hold no HDR; use .png or .exr, or --set video.hdr=none");
}

std::string encodePicture(const Image& image, PictureFormat format, int bitDepth, Hdr hdr) {
  switch (format) {
    case PictureFormat::Jpeg:
      return encodeWithLibav(image, AV_CODEC_ID_MJPEG, AV_PIX_FMT_YUVJ444P);
    case PictureFormat::Bmp:
      return encodeWithLibav(image, AV_CODEC_ID_BMP, AV_PIX_FMT_BGR24);
    case PictureFormat::Exr:
      return encodeExr(image);
    case PictureFormat::Png:
      break;
  }
  return encodePng(image, bitDepth, hdr);
}

Image readPicture(const std::filesystem::path& path) {
  InputFile file(path, "picture");
  file.startDecoding(AVMEDIA_TYPE_VIDEO);
  const AVFrame* decoded = file.nextFrame();
  if (decoded == nullptr) file.fail("it holds no picture that can be decoded");

  // Widening 8 bits to 16 in libswscale is not exact, so each picture keeps its own depth.
  const bool deep =
      LIBAV(av_pix_fmt_desc_get)(static_cast<AVPixelFormat>(decoded->format))->comp[0].depth > 8;
  const auto rgb = libav::converted(*decoded, deep ? AV_PIX_FMT_RGB48 : AV_PIX_FMT_RGB24);
  std::vector<float> light(deep ? 65536 : 256);
  for (size_t code = 0; code < light.size(); ++code) {
    light[code] = srgbToLinear(static_cast<float>(code) / static_cast<float>(light.size() - 1));
  }
  Image image({rgb->width, rgb->height});
  for (int y = 0; y < image.height(); ++y) {
    const uint8_t* row = rgb->data[0] + static_cast<ptrdiff_t>(y) * rgb->linesize[0];
    for (int i = 0; i < 3 * image.width(); ++i) {
      image.row(i % 3, y)[i / 3] = light[deep ? reinterpret_cast<const uint16_t*>(row)[i] : row[i]];
    }
  }
  return image;
}

}  // namespace mandelreel
