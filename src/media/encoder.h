#pragma once

#include "media/libav.h"
#include "media/video_settings.h"

namespace mandelreel {

/// A libav video encoder, and how a scene's `video` section sets it up.
class Encoder {
 public:
  /// `codec` is one of our names or one of libav's encoders. Opens the encoder once, and throws an InputError
  /// that says what would work if it is missing or refuses the settings.
  Encoder(const std::string& codec, VideoSettings video);

  std::string name() const { return codec_->name; }
  const VideoSettings& video() const { return video_; }
  /// What a muxer must know.
  const AVCodecParameters& parameters() const { return *parameters_; }
  /// All that shapes the packets, as text.
  std::string identity() const;
  /// A rough figure for one core, the same on every machine.
  double secondsPerFrame() const;

  /// The picture as this encoder takes it. Safe on any thread.
  std::string pack(const Image& image) const;
  /// Frame numbers are its time stamps.
  libav::Owned<AVCodecContext> open(int threads) const;

 private:
  [[noreturn]] void refuse(const std::string& key, const std::string& message) const;
  const AVCodec* findEncoder(const std::string& codec) const;
  AVPixelFormat choosePixelFormat() const;
  void checkSize() const;

  VideoSettings video_;
  const AVCodec* codec_;
  AVPixelFormat pixelFormat_;
  libav::Owned<AVCodecParameters> parameters_;
};

}  // namespace mandelreel
