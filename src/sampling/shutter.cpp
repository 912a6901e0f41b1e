#include "sampling/shutter.h"

#include <algorithm>

namespace mandelreel {

FrameSpec duringExposure(const Timeline& timeline, const FrameSpec& frame, double share) {
  if (frame.shutter <= 0 || share == 0) return frame;
  return timeline.at(frame.time + share * frame.shutter * timeline.timeOf(1));
}

std::vector<ShutterMoment> shutterMoments(const Timeline& timeline, const FrameSpec& frame, int samples,
                                          int mostMoments) {
  std::vector<SampleOffset> pattern = samplePattern(samples);
  std::ranges::sort(pattern, {}, &SampleOffset::time);
  const int count = frame.shutter > 0 ? std::min(samples, mostMoments) : 1;
  std::vector<ShutterMoment> moments;
  moments.reserve(count);
  for (int i = 0; i < count; ++i) {
    std::vector<SampleOffset> own(pattern.begin() + i * samples / count,
                                  pattern.begin() + (i + 1) * samples / count);
    const double share = count == 1 ? 0 : (own.front().time + own.back().time) / 2;
    moments.push_back({duringExposure(timeline, frame, share), std::move(own)});
  }
  return moments;
}

}  // namespace mandelreel
