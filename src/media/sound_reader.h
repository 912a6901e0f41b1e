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
  double lateness() const { return file_.lateness(); }
  /// Fills `samples`, with silence past the end. Returns how many of them came from the file.
  size_t read(std::span<float> samples);

 private:
  struct Free {
    void operator()(SwrContext* resampler) const;
  };

  /// For channels whose places the file does not tell, or libav cannot mix.
  void mixEvenly(int inputs);
  /// Null empties the resampler.
  void resample(AVFrame* decoded);
  /// The frame's channels have places, which with `evenly` mean nothing.
  void convert(const AVFrame* decoded, bool evenly);

  InputFile file_;
  std::unique_ptr<SwrContext, Free> resampler_;
  int channels_ = 2;
  size_t silence_ = 0;  ///< samples still to come before the stream's first
  std::vector<float> waiting_;
  bool ended_ = false;
};

}  // namespace mandelreel
