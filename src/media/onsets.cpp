#include "media/onsets.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mandelreel {

void OnsetFinder::add(std::span<const double> bands) {
  constexpr double kQuietest = 1e-3;  // −60 dB; what goes on below it does not count
  // A band is compared with its recent peak, so that the wavering of a held note is no rise.
  constexpr double kFallPerSecond = 8;
  held_.resize(bands.size());
  double flux = 0;
  for (size_t i = 0; i < bands.size(); ++i) {
    const double level = std::isfinite(bands[i]) ? std::log1p(bands[i] / kQuietest) : 0;
    flux += std::max(0.0, level - held_[i]);
    held_[i] = std::max(level, held_[i] - kFallPerSecond / rate_);
  }
  flux_.push_back(flux);
}

std::vector<double> OnsetFinder::onsets() const {
  constexpr double kApartSeconds = 0.08, kContextSeconds = 1;
  constexpr double kLeastFlux = 1.5, kOverMean = 2.5, kOfStrongest = 0.2;
  const auto around = [&](size_t index, double seconds) {
    const auto reach = static_cast<size_t>(seconds * rate_), first = index - std::min(index, reach);
    return std::span(flux_).subspan(first, std::min(flux_.size(), index + reach + 1) - first);
  };
  std::vector<double> times;
  for (size_t i = 0; i < flux_.size(); ++i) {
    if (flux_[i] < kLeastFlux || &*std::ranges::max_element(around(i, kApartSeconds)) != &flux_[i]) continue;
    const std::span<const double> context = around(i, kContextSeconds);
    const double mean = std::reduce(context.begin(), context.end()) / static_cast<double>(context.size());
    if (flux_[i] > std::max(kOverMean * mean, kOfStrongest * std::ranges::max(context)))
      times.push_back(static_cast<double>(i) / rate_);
  }
  return times;
}

}  // namespace mandelreel
