#pragma once

#include <memory>
#include <vector>

#include "media/container.h"
#include "media/pictures.h"
#include "media/video_settings.h"

namespace mandelreel {

class Encoder;

/// How a movie is to be stored, checked against the installed encoders: in one file, or as numbered pictures.
class MovieFormat {
 public:
  /// By the extension of `output`. Throws an InputError that says what would work.
  MovieFormat(VideoSettings video, const std::filesystem::path& output);

  const VideoSettings& video() const { return video_; }
  /// What of the scene this format cannot carry.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// All that shapes the stored frames, as text.
  std::string identity() const;
  /// A rough figure for storing one frame on one core, the same on every machine.
  double secondsPerFrame() const;

  /// The frame as a SegmentEncoder takes it, or else the bytes of its picture file. Safe on any thread.
  /// Only an EXR keeps `raw`.
  std::string pack(const Image& image, const RawPicture& raw = {}) const;
  bool isExrSequence() const { return isSequence() && pictures_ == PictureFormat::Exr; }
  /// Whether each packed frame ends with its hdr::LightLevels.
  bool measuresLight() const { return !isSequence() && video_.hdr == Hdr::Pq; }

  bool isSequence() const { return encoder_ == nullptr; }
  // Unless it is a sequence:
  const Container& container() const { return *container_; }
  const Encoder& encoder() const { return *encoder_; }

 private:
  void setUpGif();
  void setUpMovie();

  VideoSettings video_;
  PictureFormat pictures_ = PictureFormat::Png;
  const Container* container_ = nullptr;
  std::shared_ptr<const Encoder> encoder_;
  std::vector<std::string> warnings_;
};

/// The format in the first of .mp4, .mov, .mkv, .webm and .gif that holds the scene's codec. Throws an
/// InputError if there is none, or if the encoder is missing or refuses the settings.
MovieFormat checkVideoSettings(const VideoSettings& video);

}  // namespace mandelreel
