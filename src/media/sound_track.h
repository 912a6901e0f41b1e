#pragma once

#include "media/encoder.h"
#include "media/muxer.h"
#include "media/sound_reader.h"

namespace mandelreel {

/// Throws an InputError if none is installed.
const AVCodec* soundEncoderFor(const Container& container, const Encoder& video);

/// A movie's sound, shifted, faded, and cut or padded to the frames in the file.
class SoundTrack {
 public:
  /// Adds a stream to `muxer` for the seconds from `start` to `end` of a movie that lasts `duration`.
  SoundTrack(Muxer& muxer, const AVCodec* codec, const AudioSettings& audio, double start, double end,
             double duration);

  /// Writes up to this many seconds into the file.
  void writeUntil(double seconds);
  void finish();

 private:
  void writeBlock();
  std::vector<float> readBlock(int64_t length);
  void encode(const AVFrame* frame);

  Muxer& muxer_;
  SoundReader reader_;
  libav::Owned<AVCodecContext> encoder_;
  int stream_;
  // In samples of one channel, from the movie's time 0:
  int64_t start_, end_, position_, soundStart_, movieEnd_, fade_;
};

}  // namespace mandelreel
