#include "media/sound_reader.h"

extern "C" {
#include <fmt/core.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>
}

#include <algorithm>
#include <cmath>

namespace mandelreel {

namespace {

SwrContext* newResampler() {
  SwrContext* resampler = LIBAV(swr_alloc)();
  if (resampler == nullptr) throw std::bad_alloc();
  // Keeps a mix down from surround within full scale.
  LIBAV(av_opt_set_double)(resampler, "rematrix_maxval", 1, 0);
  return resampler;
}

}  // namespace

void SoundReader::Free::operator()(SwrContext* resampler) const { LIBAV(swr_free)(&resampler); }

SoundReader::SoundReader(const AudioSettings& audio)
    : file_(audio.file, "sound", audio.where), resampler_(newResampler()) {
  file_.startDecoding(AVMEDIA_TYPE_AUDIO);
  AVFrame* first = file_.nextFrame();
  if (first == nullptr) file_.fail("it holds no sound that can be decoded");
  channels_ = std::min(first->ch_layout.nb_channels, 2);
  silence_ = static_cast<size_t>(std::llround(file_.lateness() * kRate)) * channels_;
  resample(first);
}

size_t SoundReader::read(std::span<float> samples) {
  const size_t silent = std::min(silence_, samples.size());
  std::fill_n(samples.begin(), silent, 0.F);
  silence_ -= silent;
  samples = samples.subspan(silent);
  while (waiting_.size() < samples.size() && !ended_) {
    AVFrame* decoded = file_.nextFrame();
    ended_ = decoded == nullptr;
    resample(decoded);
  }
  const auto count = static_cast<ptrdiff_t>(std::min(waiting_.size(), samples.size()));
  std::fill(std::copy_n(waiting_.begin(), count, samples.begin()), samples.end(), 0.F);
  waiting_.erase(waiting_.begin(), waiting_.begin() + count);
  return silent + count;
}

void SoundReader::mixEvenly(int inputs) {
  AVChannelLayout from{}, to{};
  LIBAV(av_channel_layout_from_mask)(&from, ~uint64_t{0} >> (64 - inputs));
  LIBAV(av_channel_layout_default)(&to, channels_);
  file_.check(LIBAV(av_opt_set_chlayout)(resampler_.get(), "in_chlayout", &from, 0));
  file_.check(LIBAV(av_opt_set_chlayout)(resampler_.get(), "out_chlayout", &to, 0));
  // Channels come in pairs of left and right, as a rule.
  std::vector<double> shares(static_cast<size_t>(channels_) * inputs);
  for (int i = 0; i < inputs; ++i) {
    const int side = i % channels_, onThisSide = (inputs - side + channels_ - 1) / channels_;
    shares[side * inputs + i] = 1.0 / onThisSide;
  }
  file_.check(LIBAV(swr_set_matrix)(resampler_.get(), shares.data(), inputs));
}

void SoundReader::resample(AVFrame* decoded) {
  constexpr int kMostChannels = 63;  // what libswresample takes
  const int inputs = decoded == nullptr ? 0 : decoded->ch_layout.nb_channels;
  if (inputs > kMostChannels)
    file_.fail(fmt::format("it has {} channels, and the limit is {}", inputs, kMostChannels));
  if (decoded == nullptr || decoded->ch_layout.order == AV_CHANNEL_ORDER_NATIVE)
    return convert(decoded, false);
  // The counts that have a usual layout in every version of libav: up to 7.1, a ring of 16, and 22.2.
  const bool hasUsualLayout = inputs <= 8 || inputs == 16 || inputs == 24;
  LIBAV(av_channel_layout_uninit)(&decoded->ch_layout);
  if (hasUsualLayout) {
    LIBAV(av_channel_layout_default)(&decoded->ch_layout, inputs);
  } else {
    LIBAV(av_channel_layout_from_mask)(&decoded->ch_layout, ~uint64_t{0} >> (64 - inputs));
  }
  convert(decoded, !hasUsualLayout);
}

void SoundReader::convert(const AVFrame* decoded, bool evenly) {
  if (evenly && LIBAV(swr_is_initialized)(resampler_.get()) == 0) mixEvenly(decoded->ch_layout.nb_channels);
  const auto out = libav::newFrame();
  out->format = AV_SAMPLE_FMT_FLT;
  out->sample_rate = kRate;
  LIBAV(av_channel_layout_default)(&out->ch_layout, channels_);
  const int code = LIBAV(swr_convert_frame)(resampler_.get(), out.get(), decoded);
  if (code == AVERROR_INPUT_CHANGED) {  // as in files that were spliced together
    convert(nullptr, false);
    resampler_.reset(newResampler());
    return convert(decoded, evenly);
  }
  if (code < 0 && decoded != nullptr && !evenly && LIBAV(swr_is_initialized)(resampler_.get()) == 0) {
    resampler_.reset(newResampler());  // it mixes no layout that lacks one of a pair
    return convert(decoded, true);
  }
  file_.check(code);
  const std::span samples(reinterpret_cast<const float*>(out->data[0]),
                          static_cast<size_t>(out->nb_samples) * channels_);
  for (const float sample : samples) waiting_.push_back(std::isfinite(sample) ? sample : 0);
}

}  // namespace mandelreel
