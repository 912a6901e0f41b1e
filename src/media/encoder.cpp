#include "media/encoder.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "media/encoder_tuning.h"
#include "media/pixels.h"
#include "media/segment.h"

namespace mandelreel {
namespace {

const AVPixFmtDescriptor& describe(AVPixelFormat format) { return *LIBAV(av_pix_fmt_desc_get)(format); }
int depthOf(AVPixelFormat format) { return describe(format).comp[0].depth; }
bool isRgb(AVPixelFormat format) { return (describe(format).flags & AV_PIX_FMT_FLAG_RGB) != 0; }

bool hasAlpha(AVPixelFormat format) { return (describe(format).flags & AV_PIX_FMT_FLAG_ALPHA) != 0; }

/// Set if packYuv writes this very format.
std::optional<YuvLayout> layoutOf(AVPixelFormat format, Hdr hdr = Hdr::None) {
  const AVPixFmtDescriptor& layout = describe(format);
  std::string name = layout.name;
  if (name.starts_with("yuva")) name.erase(3, 1);
  if (!(name.starts_with("yuv420p") || name.starts_with("yuv422p") || name.starts_with("yuv444p")) ||
      name.ends_with("be")) {
    return std::nullopt;
  }
  return YuvLayout{depthOf(format), layout.log2_chroma_w == 1, layout.log2_chroma_h == 1, hasAlpha(format),
                   hdr};
}

/// The encoder's formats that hold three colours in memory.
std::vector<AVPixelFormat> pixelFormatsOf(const AVCodec* codec) {
  const AVPixelFormat* list = nullptr;
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
  LIBAV(avcodec_get_supported_config)
  (nullptr, codec, AV_CODEC_CONFIG_PIX_FORMAT, 0, reinterpret_cast<const void**>(&list), nullptr);
#else
  list = codec->pix_fmts;
#endif
  if (list == nullptr) return {AV_PIX_FMT_YUV420P};
  std::vector<AVPixelFormat> formats;
  for (; *list != AV_PIX_FMT_NONE; ++list) {
    if (describe(*list).nb_components >= 3 && depthOf(*list) >= 8) formats.push_back(*list);
  }
  return formats;
}

const AVCodec* installedEncoder(const std::string& codec) {
  for (const std::string& name : encodersFor(codec)) {
    const AVCodec* found = LIBAV(avcodec_find_encoder_by_name)(name.c_str());
    if (found != nullptr && found->type == AVMEDIA_TYPE_VIDEO) return found;
  }
  return nullptr;
}

void tagColors(AVCodecContext& context, Hdr hdr) {
  const bool jpeg = libav::isJpegFormat(context.pix_fmt), rgb = isRgb(context.pix_fmt);
  context.color_primaries = AVCOL_PRI_BT709;
  context.color_trc = AVCOL_TRC_BT709;
  context.colorspace = rgb ? AVCOL_SPC_RGB : jpeg ? AVCOL_SPC_BT470BG : AVCOL_SPC_BT709;
  context.color_range = rgb || jpeg ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  if (!rgb) context.chroma_sample_location = jpeg ? AVCHROMA_LOC_CENTER : AVCHROMA_LOC_LEFT;
  if (hdr == Hdr::None) return;
  context.color_primaries = AVCOL_PRI_BT2020;
  context.color_trc = hdr == Hdr::Pq ? AVCOL_TRC_SMPTE2084 : AVCOL_TRC_ARIB_STD_B67;
  if (!rgb) context.colorspace = AVCOL_SPC_BT2020_NCL;
}

}  // namespace

Encoder::Encoder(const std::string& codec, VideoSettings video)
    : video_(std::move(video)), codec_(findEncoder(codec)), pixelFormat_(choosePixelFormat()) {
  checkSize();
  parameters_ = libav::parametersOf(*open(1));
}

void Encoder::refuse(const std::string& key, const std::string& message) const {
  throw InputError(placeOf(video_, key), message);
}

const AVCodec* Encoder::findEncoder(const std::string& codec) const {
  if (const AVCodec* found = installedEncoder(codec)) return found;
  std::vector<std::string> installed = codecNames();
  std::erase_if(installed, [](const std::string& name) { return installedEncoder(name) == nullptr; });
  refuse(
      "video.codec",
      fmt::format("the installed FFmpeg has no video encoder for '{}'; video.codec can be {}, or a name from "
                  "'ffmpeg -encoders'",
                  excerpt(codec), joined(installed)));
}

AVPixelFormat Encoder::choosePixelFormat() const {
  std::vector<AVPixelFormat> formats = pixelFormatsOf(codec_);
  if (formats.empty()) refuse("video.codec", fmt::format("{} takes no ordinary colour pictures", name()));

  if (video_.alpha) {
    std::erase_if(formats, std::not_fn(hasAlpha));
    if (formats.empty()) {
      refuse("video.alpha",
             fmt::format("{} holds no alpha; use video.codec prores in .mov, vp9 in .webm, ffv1 "
                         "in .mkv, or a sequence of .png or .exr",
                         name()));
    }
  }
  if (const std::optional<bool> full = wantsFullChroma(name(), video_)) {
    std::erase_if(formats,
                  [&](AVPixelFormat format) { return (describe(format).log2_chroma_w == 0) != *full; });
    if (formats.empty()) refuse("video.options", "this ProRes profile holds no alpha; use 4444 or 4444xq");
  }
  if (const auto asked = video_.options.find("pix_fmt"); asked != video_.options.end()) {
    const AVPixelFormat format = LIBAV(av_get_pix_fmt)(asked->second.c_str());
    if (std::ranges::find(formats, format) != formats.end()) return format;
    std::vector<std::string> names;
    names.reserve(formats.size());
    for (const AVPixelFormat known : formats) names.emplace_back(describe(known).name);
    refuse("video.options", fmt::format("with these settings {} has no pix_fmt '{}'; it has {}", name(),
                                        excerpt(asked->second), joined(names)));
  }

  const int deepest = depthOf(std::ranges::max(formats, {}, depthOf));
  if (deepest < video_.bits() && video_.bits() > video_.bitDepth)
    refuse("video.hdr",
           fmt::format("HDR needs 10 bits, and {} holds {} here; use hevc or prores", name(), deepest));
  if (deepest < video_.bitDepth) {
    refuse("video.bit_depth",
           fmt::format("{} holds at most {} bits; lower video.bit_depth, or use ffv1 in .mkv "
                       "or a PNG sequence, which hold 16",
                       name(), deepest));
  }
  std::erase_if(formats, [&](AVPixelFormat format) { return depthOf(format) < video_.bits(); });
  // 4:2:0 plays everywhere, but a lossless master should not lose its colour on the way in.
  const bool master = codec_->id == AV_CODEC_ID_FFV1;
  return std::ranges::min(formats, {}, [&](AVPixelFormat format) {
    const AVPixFmtDescriptor& layout = describe(format);
    return std::tuple(depthOf(format), layout.nb_components, master ? !isRgb(format) : !layoutOf(format),
                      -layout.log2_chroma_h, -layout.log2_chroma_w);
  });
}

void Encoder::checkSize() const {
  const AVPixFmtDescriptor& layout = describe(pixelFormat_);
  const auto [width, height] = video_.size;
  const int extraWidth = layout.log2_chroma_w > 0 ? width % 2 : 0;
  const int extraHeight = layout.log2_chroma_h > 0 ? height % 2 : 0;
  if (extraWidth + extraHeight == 0) return;
  refuse("video.size", fmt::format("video.size is {}x{}, but {} video in {} needs even numbers; use {}x{}",
                                   width, height, LIBAV(avcodec_get_name)(codec_->id), layout.name,
                                   width + extraWidth, height + extraHeight));
}

std::string Encoder::identity() const {
  std::string text = fmt::format("{} {}", name(), describe(pixelFormat_).name);
  for (const auto& [option, value] : encoderOptions(name(), video_, 0)) {
    text += fmt::format("\n{}={}", option, value);
  }
  return text;
}

double Encoder::secondsPerFrame() const {
  return encoderSecondsPerPixel(name(), video_) * static_cast<double>(video_.size.area());
}

std::string Encoder::pack(const Image& image) const {
  if (const auto layout = layoutOf(pixelFormat_, video_.hdr)) return packYuv(image, *layout);
  const RgbLayout layout{depthOf(pixelFormat_), video_.alpha, video_.hdr};
  const AVPixelFormat deep = layout.alpha ? AV_PIX_FMT_RGBA64 : AV_PIX_FMT_RGB48;
  const AVPixelFormat shallow = layout.alpha ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB24;
  const auto rgb =
      libav::pictureFromBytes(packRgb(image, layout), image.size(), layout.bits > 8 ? deep : shallow);
  return libav::bytesOfPicture(*libav::converted(*rgb, pixelFormat_, video_.hdr != Hdr::None));
}

libav::Owned<AVCodecContext> Encoder::open(int threads) const {
  auto context = libav::newCodecContext(codec_);
  context->width = video_.size.width;
  context->height = video_.size.height;
  context->pix_fmt = pixelFormat_;
  context->framerate = {video_.fps.numerator, video_.fps.denominator};
  context->time_base = av_inv_q(context->framerate);
  context->sample_aspect_ratio = {1, 1};
  context->field_order = AV_FIELD_PROGRESSIVE;
  // Each segment begins with a key frame, and needs no other unless the picture changes.
  context->gop_size = static_cast<int>(longestSegment(video_.fps));
  context->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  tagColors(*context, video_.hdr);

  libav::Options options;
  for (const auto& [option, value] : encoderOptions(name(), video_, threads)) options.set(option, value);
  libav::takeLog();
  const int code = LIBAV(avcodec_open2)(context.get(), codec_, options.address());
  if (code == AVERROR(ENOMEM)) throw std::bad_alloc();
  if (code < 0) {
    refuse(video_.options.empty() ? "video.codec" : "video.options",
           fmt::format("{} cannot encode {}x{} {} with these settings: {}; change them, or video.codec",
                       name(), video_.size.width, video_.size.height, describe(pixelFormat_).name,
                       libav::describe(code)));
  }
  // libav only warns about a bad entry of x264-params and its like.
  const std::string log = libav::takeLog();
  for (const char* complaint : {"Error parsing option", "Unknown option", "Invalid value"}) {
    if (log.find(complaint) != std::string::npos) refuse("video.options", fmt::format("{}: {}", name(), log));
  }
  if (const std::vector<std::string> unused = options.names(); !unused.empty()) {
    refuse("video.options", fmt::format("{0} has no option '{1}'; 'ffmpeg -h encoder={0}' lists those it has",
                                        name(), excerpt(unused.front())));
  }
  return context;
}

}  // namespace mandelreel
