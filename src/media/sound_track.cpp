#include "media/sound_track.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace mandelreel {
namespace {

int64_t samplesIn(double seconds) { return std::llround(seconds * SoundReader::kRate); }

AVSampleFormat sampleFormatOf(const AVCodec& codec) {
  if (codec.id == AV_CODEC_ID_FLAC || codec.id == AV_CODEC_ID_PCM_S16LE) return AV_SAMPLE_FMT_S16;
  return codec.id == AV_CODEC_ID_OPUS ? AV_SAMPLE_FMT_FLT : AV_SAMPLE_FMT_FLTP;
}

void fill(AVFrame& frame, const std::vector<float>& samples) {
  const auto channels = static_cast<size_t>(frame.ch_layout.nb_channels);
  for (size_t i = 0; i < samples.size(); ++i) {
    if (frame.format == AV_SAMPLE_FMT_S16) {
      reinterpret_cast<int16_t*>(frame.data[0])[i] =
          static_cast<int16_t>(std::lrint(std::clamp(samples[i] * 32768, -32768.F, 32767.F)));
    } else if (frame.format == AV_SAMPLE_FMT_FLT) {
      reinterpret_cast<float*>(frame.data[0])[i] = samples[i];
    } else {
      reinterpret_cast<float*>(frame.data[i % channels])[i / channels] = samples[i];
    }
  }
}

}  // namespace

const AVCodec* soundEncoderFor(const Container& container, const Encoder& video) {
  const bool master = container.isBoxed() && video.parameters().codec_id == AV_CODEC_ID_PRORES;
  for (const char* name : master ? std::array<const char*, 2>{"pcm_s16le"} : container.soundEncoders) {
    const AVCodec* codec = name == nullptr ? nullptr : LIBAV(avcodec_find_encoder_by_name)(name);
    if (codec != nullptr) return codec;
  }
  throw InputError(
      fmt::format("the installed FFmpeg has no {} encoder for the sound of a {} file; .mkv needs none "
                  "but FFmpeg's own",
                  container.soundEncoders.front(), container.extension));
}

SoundTrack::SoundTrack(Muxer& muxer, const AVCodec* codec, const AudioSettings& audio, double start,
                       double end, double duration)
    : muxer_(muxer),
      reader_(audio),
      encoder_(libav::newCodecContext(codec)),
      start_(samplesIn(start)),
      end_(samplesIn(end)),
      position_(start_),
      soundStart_(samplesIn(-audio.offset)),
      movieEnd_(samplesIn(duration)),
      fade_(samplesIn(audio.fade)) {
  encoder_->sample_rate = SoundReader::kRate;
  encoder_->time_base = {1, SoundReader::kRate};
  encoder_->sample_fmt = sampleFormatOf(*codec);
  encoder_->bit_rate = int64_t{128000} * reader_.channels();
  encoder_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  LIBAV(av_channel_layout_default)(&encoder_->ch_layout, reader_.channels());
  libav::check(LIBAV(avcodec_open2)(encoder_.get(), codec, nullptr), "cannot start the sound's encoder");
  stream_ = muxer_.addStream(*libav::parametersOf(*encoder_), encoder_->time_base);

  // Seeking is inexact in most formats, so the sound before the start is decoded and dropped.
  std::vector<float> dropped(SoundReader::kRate);
  for (int64_t left = (start_ - soundStart_) * reader_.channels(); left > 0; left -= std::ssize(dropped)) {
    if (reader_.read(std::span(dropped).first(std::min(left, std::ssize(dropped)))) == 0) break;
  }
}

void SoundTrack::writeUntil(double seconds) {
  while (position_ < std::min(end_, start_ + samplesIn(seconds))) writeBlock();
}

void SoundTrack::finish() {
  while (position_ < end_) writeBlock();
  encode(nullptr);
}

std::vector<float> SoundTrack::readBlock(int64_t length) {
  const int channels = reader_.channels();
  std::vector<float> samples(length * channels);
  reader_.read(
      std::span(samples).subspan(std::clamp<int64_t>(soundStart_ - position_, 0, length) * channels));
  for (int64_t i = 0; fade_ > 0 && i < std::ssize(samples); ++i) {
    const int64_t at = position_ + i / channels;
    const int64_t fromEdge = std::min(at - std::max<int64_t>(soundStart_, 0), movieEnd_ - at);
    samples[i] *= static_cast<float>(std::clamp<int64_t>(fromEdge, 0, fade_)) / static_cast<float>(fade_);
  }
  return samples;
}

void SoundTrack::writeBlock() {
  const auto frame = libav::newFrame();
  const int block = encoder_->frame_size > 0 ? encoder_->frame_size : 1024;
  frame->nb_samples = static_cast<int>(std::min<int64_t>(block, end_ - position_));
  frame->format = encoder_->sample_fmt;
  frame->sample_rate = SoundReader::kRate;
  frame->pts = position_ - start_;
  LIBAV(av_channel_layout_default)(&frame->ch_layout, reader_.channels());
  libav::check(LIBAV(av_frame_get_buffer)(frame.get(), 0), "cannot make room for the sound");
  fill(*frame, readBlock(frame->nb_samples));
  position_ += frame->nb_samples;
  encode(frame.get());
}

void SoundTrack::encode(const AVFrame* frame) {
  libav::encode(*encoder_, frame, [&](AVPacket& packet) { muxer_.write(stream_, packet); });
}

}  // namespace mandelreel
