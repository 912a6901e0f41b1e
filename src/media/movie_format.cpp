#include "media/movie_format.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "media/encoder.h"
#include "media/encoder_tuning.h"
#include "media/gif.h"
#include "media/hdr.h"
#include "media/muxer.h"
#include "media/sound_track.h"

namespace mandelreel {
namespace {

/// Muxers do not all declare what they take, so this writes a header and throws it away.
bool holds(const Container& container, const Encoder& encoder) {
  const AVOutputFormat* muxer = LIBAV(av_guess_format)(container.muxer, nullptr, nullptr);
  const AVCodecID codec = encoder.parameters().codec_id;
  if (muxer == nullptr || container.isGif()) return false;
  if (container.isBoxed() && LIBAV(avformat_query_codec)(muxer, codec, FF_COMPLIANCE_NORMAL) != 1)
    return false;
  try {
    Muxer trial(container, "/dev/null");
    trial.addVideo(encoder.parameters(), encoder.video());
    trial.start();
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::vector<std::string> extensionsThatHold(const Encoder& encoder) {
  std::vector<std::string> extensions;
  for (const Container& container : kContainers) {
    if (holds(container, encoder)) extensions.emplace_back(container.extension);
  }
  return extensions;
}

[[noreturn]] void refusePair(const Container& container, const Encoder& encoder) {
  const std::vector<std::string> others = extensionsThatHold(encoder);
  throw InputError(
      placeOf(encoder.video(), "video.codec"),
      fmt::format("a {} file cannot hold {}; {}use video.codec {}", container.extension,
                  encoder.video().codec.empty() ? encoder.name() : encoder.video().codec,
                  others.empty() ? "" : "end the output's name in " + joined(others, " or ") + ", or ",
                  container.usualCodec));
}

}  // namespace

MovieFormat::MovieFormat(VideoSettings video, const std::filesystem::path& output)
    : video_(std::move(video)) {
  const std::string extension = lowerCase(output.extension().string());
  if (const auto pictures = pictureFormatOf(output)) {
    pictures_ = *pictures;
    checkPictureFormat(pictures_, video_);
  } else {
    container_ = std::ranges::find(kContainers, extension, &Container::extension);
    if (container_ == kContainers.end()) {
      throw InputError(fmt::format(
          "{}: a movie's name ends in .mp4, .mov, .mkv, .webm or .gif, or numbers pictures: frames/%05d.png",
          output.string()));
    }
    container_->isGif() ? setUpGif() : setUpMovie();
  }

  if (video_.audio && (isSequence() || container_->isGif())) {
    warnings_.push_back(fmt::format("{} holds no sound; .mp4 does", extension));
  }
  const bool projected = video_.projection == Projection::Equirect || video_.stereo != Stereo::None;
  if (projected && !isSequence() && !container_->holdsProjection) {
    warnings_.push_back(
        fmt::format("players cannot tell that a {} is 360° or stereo; .mp4 says so", extension));
  }
}

void MovieFormat::setUpMovie() {
  const bool needsHevc = video_.hdr != Hdr::None && container_->usualCodec == "h264";
  std::string usual(needsHevc ? "hevc" : container_->usualCodec);
  if (video_.alpha && !container_->codecWithAlpha.empty()) usual = container_->codecWithAlpha;
  encoder_ = std::make_shared<Encoder>(video_.codec.empty() ? usual : video_.codec, video_);
  if (video_.alpha && container_->codecWithAlpha.empty()) {
    throw InputError(placeOf(video_, "video.alpha"),
                     fmt::format("a {} file holds no alpha; use .mov, .webm or .mkv", container_->extension));
  }
  if (!holds(*container_, *encoder_)) refusePair(*container_, *encoder_);
  if (video_.audio) soundEncoderFor(*container_, *encoder_);
}

void MovieFormat::setUpGif() {
  if (!video_.codec.empty() && lowerCase(video_.codec) != "gif") {
    refusePair(*container_, Encoder(video_.codec, video_));
  }
  if (video_.alpha || video_.hdr != Hdr::None) {
    throw InputError(placeOf(video_, video_.alpha ? "video.alpha" : "video.hdr"),
                     "a GIF holds neither HDR nor soft alpha; use .webm or .mov");
  }
  if (const int stride = gifStride(video_.fps); stride > 1) {
    warnings_.push_back(
        placeOf(video_, "video.fps")
            .describe(fmt::format("players slow down a GIF of more than 50 frames a second, so it has {:.4g}",
                                  video_.fps.perSecond() / stride)));
  }
  // The palette needs every frame, so the segments are lossless and the colours are chosen at the end.
  VideoSettings lossless = video_;
  lossless.bitDepth = 8;
  lossless.options.clear();
  encoder_ = std::make_shared<Encoder>("ffv1", lossless);
}

std::string MovieFormat::identity() const {
  return fmt::format("{}x{} {}/{} {}", video_.size.width, video_.size.height, video_.fps.numerator,
                     video_.fps.denominator,
                     isSequence() ? std::to_string(video_.bitDepth) : encoder_->identity());
}

double MovieFormat::secondsPerFrame() const {
  constexpr double kPictureSecondsPerPixel = 15e-9;
  return isSequence() ? kPictureSecondsPerPixel * static_cast<double>(video_.size.area())
                      : encoder_->secondsPerFrame();
}

std::string MovieFormat::pack(const Image& image, const RawPicture& raw) const {
  if (isExrSequence()) return encodeExr(image, raw);
  if (isSequence()) return encodePicture(image, pictures_, video_.bitDepth, video_.hdr);
  std::string bytes = encoder_->pack(image);
  if (!measuresLight()) return bytes;
  const hdr::LightLevels levels = hdr::levelsOf(image);
  return bytes.append(reinterpret_cast<const char*>(&levels), sizeof levels);
}

MovieFormat checkVideoSettings(const VideoSettings& video) {
  if (video.codec.empty()) return {video, video.alpha ? "movie.mov" : "movie.mp4"};
  if (lowerCase(video.codec) == "gif") return {video, "movie.gif"};
  std::vector<std::string> extensions = extensionsThatHold(Encoder(video.codec, video));
  if (video.alpha) std::erase(extensions, ".mp4");
  return {video, "movie" + (extensions.empty() ? ".mp4" : extensions.front())};
}

}  // namespace mandelreel
