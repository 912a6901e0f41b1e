#pragma once

#include <span>

#include "media/input_file.h"
#include "media/video_settings.h"

struct SwrContext;

namespace mandelreel {

/// Any sound file as a stream of interleaved samples at one rate: mono if it is mono, else stereo.
class SoundReader {
 public:
  static constexpr int kRate = 48000;

  /// Throws an InputError unless some sound can be decoded.
  explicit SoundReader(const AudioSettings& audio);

  int channels() const { return channels_; }
  /// Fills `samples`, with silence past the end. Returns how many of them came from the file.
  size_t read(std::span<float> samples);

 private:
  struct Free {
    void operator()(SwrContext* resampler) const;
  };

  /// Null empties the resampler.
  void resample(AVFrame* decoded);

  InputFile file_;
  std::unique_ptr<SwrContext, Free> resampler_;
  int channels_ = 2;
  std::vector<float> waiting_;
  bool ended_ = false;
};

}  // namespace mandelreel
