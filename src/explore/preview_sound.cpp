#include "explore/preview_sound.h"

#include <algorithm>
#include <numeric>

#include "media/sound_reader.h"

namespace mandelreel::explore {
namespace {

void appendLittleEndian(std::string& bytes, size_t number, int size) {
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(number >> (8 * i));
}

}  // namespace

std::string previewSound(const AudioSettings& audio) {
  constexpr size_t kThinning = 2, kRate = SoundReader::kRate / kThinning, kSampleBytes = 2;
  constexpr int kMostSeconds = 3600;
  SoundReader reader(audio);
  const size_t group = kThinning * reader.channels();
  std::vector<float> second(kRate * group);
  std::string samples;
  for (int i = 0; i < kMostSeconds; ++i) {
    const size_t count = reader.read(second);
    for (size_t first = 0; first + group <= count; first += group) {
      const float mean =
          std::accumulate(&second[first], &second[first] + group, 0.F) / static_cast<float>(group);
      appendLittleEndian(samples,
                         static_cast<uint16_t>(static_cast<int16_t>(std::clamp(mean, -1.F, 1.F) * INT16_MAX)),
                         kSampleBytes);
    }
    if (count < second.size()) break;
  }

  std::string format;
  appendLittleEndian(format, 1, 2);  // plain samples
  appendLittleEndian(format, 1, 2);  // channels
  appendLittleEndian(format, kRate, 4);
  appendLittleEndian(format, kRate * kSampleBytes, 4);
  appendLittleEndian(format, kSampleBytes, 2);
  appendLittleEndian(format, 8 * kSampleBytes, 2);
  const auto chunk = [](std::string name, const std::string& body) {
    appendLittleEndian(name, body.size(), 4);
    return name + body;
  };
  return chunk("RIFF", "WAVE" + chunk("fmt ", format) + chunk("data", samples));
}

}  // namespace mandelreel::explore
