#include "media/sound_levels.h"

extern "C" {
#include <libavutil/tx.h>
}

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "media/onsets.h"
#include "media/sound_reader.h"

namespace mandelreel {
namespace {

constexpr int kLevelRate = 100;
constexpr size_t kHop = SoundReader::kRate / kLevelRate;
constexpr size_t kWindow = 2048;
constexpr double kBassEnd = 250, kMidEnd = 4000;            // hertz
constexpr double kRiseSeconds = 0.02, kFallSeconds = 0.15;  // a beat shows at once, and dies away
/// A band that never reaches this share of the track's peak is as good as silent, and is not scaled up to 1.
constexpr float kQuietestPeak = 0.02F;

/// The power in bass, mid and treble of a window of sound.
class Spectrum {
 public:
  Spectrum() {
    const float scale = 1;
    libav::check(LIBAV(av_tx_init)(&context_, &transform_, AV_TX_FLOAT_FFT, 0, kWindow, &scale, 0),
                 "cannot analyse the sound");
    for (size_t i = 0; i < kWindow; ++i) {
      taper_[i] = static_cast<float>(std::pow(std::sin(std::numbers::pi * i / kWindow), 2));
    }
  }
  Spectrum(const Spectrum&) = delete;
  Spectrum& operator=(const Spectrum&) = delete;
  ~Spectrum() { LIBAV(av_tx_uninit)(&context_); }

  std::array<double, 3> powers(const std::vector<float>& samples, size_t channels) {
    // With left as the real part and right as the imaginary, bins k and −k together hold the power of both.
    for (size_t i = 0; i < kWindow; ++i) {
      in_[i] = {samples[i * channels] * taper_[i], samples[(i + 1) * channels - 1] * taper_[i]};
    }
    transform_(context_, out_.data(), in_.data(), sizeof(AVComplexFloat));
    std::array<double, 3> bands{};
    for (size_t bin = 1; bin < kWindow; ++bin) {
      const double hertz = static_cast<double>(std::min(bin, kWindow - bin)) * SoundReader::kRate / kWindow;
      const double re = out_[bin].re, im = out_[bin].im;
      bands[hertz < kBassEnd ? 0 : hertz < kMidEnd ? 1 : 2] += re * re + im * im;
    }
    return bands;
  }

  /// Of the last window: the amplitude in each third of an octave, or in each bin where those are wider.
  std::vector<double> thirds() const {
    std::vector<double> amplitudes;
    for (size_t bin = 1; bin < kWindow / 2;) {
      double power = 0;
      for (const size_t end = std::min(kWindow / 2, bin + bin / 4 + 1); bin < end; ++bin) {
        for (const AVComplexFloat& value : {out_[bin], out_[kWindow - bin]})
          power += std::norm(std::complex<double>(value.re, value.im));
      }
      amplitudes.push_back(std::sqrt(power) * 2 / kWindow);
    }
    return amplitudes;
  }

 private:
  alignas(64) std::array<AVComplexFloat, kWindow> in_{};
  alignas(64) std::array<AVComplexFloat, kWindow> out_{};
  std::array<float, kWindow> taper_{};
  AVTXContext* context_ = nullptr;
  av_tx_fn transform_ = nullptr;
};

void appendSmoothed(std::vector<float>& levels, double power) {
  const double level = std::isfinite(power) ? std::sqrt(power) / kWindow : 0;
  const double last = levels.empty() ? level : levels.back();
  const double seconds = level > last ? kRiseSeconds : kFallSeconds;
  levels.push_back(static_cast<float>(level + (last - level) * std::exp(-1 / (seconds * kLevelRate))));
}

}  // namespace

double latenessOf(const AudioSettings& audio) { return SoundReader(audio).lateness(); }

AudioLevels measureLevels(const AudioSettings& audio) {
  SoundReader reader(audio);
  const auto channels = static_cast<size_t>(reader.channels());
  const auto spectrum = std::make_unique<Spectrum>();
  AudioLevels levels;
  levels.rate = kLevelRate;
  OnsetFinder finder(kLevelRate);

  // Each window is centred on its level's time. A second of silence follows, in which the levels fall.
  std::vector<float> window(kWindow * channels);
  size_t length = reader.read(std::span(window).last(window.size() / 2)) / channels;
  while (levels.loudness.size() < length / kHop + kLevelRate) {
    const auto [bass, mid, treble] = spectrum->powers(window, channels);
    appendSmoothed(levels.loudness, bass + mid + treble);
    appendSmoothed(levels.bass, bass);
    appendSmoothed(levels.mid, mid);
    appendSmoothed(levels.treble, treble);
    // The end of the sound is a click, but no onset.
    if (levels.loudness.size() * kHop + kWindow / 2 < length + kHop + 1) finder.add(spectrum->thirds());
    std::shift_left(window.begin(), window.end(), static_cast<ptrdiff_t>(kHop * channels));
    length += reader.read(std::span(window).last(kHop * channels)) / channels;
  }
  levels.duration = std::max(0.0, static_cast<double>(length) / SoundReader::kRate - audio.offset);

  for (const double onset : finder.onsets()) levels.onsets.push_back(onset - audio.offset);
  const float leastPeak = std::max(kQuietestPeak * std::ranges::max(levels.loudness), 1e-9F);
  const auto shift = static_cast<ptrdiff_t>(std::llround(audio.offset * kLevelRate));
  for (std::vector<float>* band : {&levels.loudness, &levels.bass, &levels.mid, &levels.treble}) {
    const float peak = std::max(std::ranges::max(*band), leastPeak);
    for (float& level : *band) level /= peak;
    band->push_back(0);
    if (shift < 0) band->insert(band->begin(), -shift, 0.F);
    if (shift > 0) band->erase(band->begin(), band->begin() + std::min(shift, std::ssize(*band) - 1));
  }
  return levels;
}

}  // namespace mandelreel
