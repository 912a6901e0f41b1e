#include "media/sound_reader.h"

extern "C" {
#include <libavutil/opt.h>
#include <libswresample/swresample.h>
}

#include <algorithm>
#include <cmath>

namespace mandelreel {

void SoundReader::Free::operator()(SwrContext* resampler) const { LIBAV(swr_free)(&resampler); }

SoundReader::SoundReader(const AudioSettings& audio)
    : file_(audio.file, "sound", audio.where), resampler_(LIBAV(swr_alloc)()) {
  if (!resampler_) throw std::bad_alloc();
  // Keeps a mix down from surround within full scale.
  file_.check(LIBAV(av_opt_set_double)(resampler_.get(), "rematrix_maxval", 1, 0));
  file_.startDecoding(AVMEDIA_TYPE_AUDIO);
  AVFrame* first = file_.nextFrame();
  if (first == nullptr) file_.fail("it holds no sound that can be decoded");
  channels_ = std::min(first->ch_layout.nb_channels, 2);
  resample(first);
}

size_t SoundReader::read(std::span<float> samples) {
  while (waiting_.size() < samples.size() && !ended_) {
    AVFrame* decoded = file_.nextFrame();
    ended_ = decoded == nullptr;
    resample(decoded);
  }
  const auto count = static_cast<ptrdiff_t>(std::min(waiting_.size(), samples.size()));
  std::fill(std::copy_n(waiting_.begin(), count, samples.begin()), samples.end(), 0.F);
  waiting_.erase(waiting_.begin(), waiting_.begin() + count);
  return count;
}

void SoundReader::resample(AVFrame* decoded) {
  if (decoded != nullptr && decoded->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC) {
    LIBAV(av_channel_layout_default)(&decoded->ch_layout, decoded->ch_layout.nb_channels);
  }
  const auto out = libav::newFrame();
  out->format = AV_SAMPLE_FMT_FLT;
  out->sample_rate = kRate;
  LIBAV(av_channel_layout_default)(&out->ch_layout, channels_);
  int code = LIBAV(swr_convert_frame)(resampler_.get(), out.get(), decoded);
  if (code == AVERROR_INPUT_CHANGED) {  // as in files that were spliced together
    resample(nullptr);
    LIBAV(swr_close)(resampler_.get());
    code = LIBAV(swr_convert_frame)(resampler_.get(), out.get(), decoded);
  }
  file_.check(code);
  const std::span samples(reinterpret_cast<const float*>(out->data[0]),
                          static_cast<size_t>(out->nb_samples) * channels_);
  for (const float sample : samples) waiting_.push_back(std::isfinite(sample) ? sample : 0);
}

}  // namespace mandelreel
