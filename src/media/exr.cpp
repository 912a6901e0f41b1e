#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIntAttribute.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>
#include <ImfStringAttribute.h>
#include <half.h>

#include <array>
#include <cmath>
#include <limits>

#include "media/pictures.h"

namespace mandelreel {
namespace {

// Kalles Fraktaler keeps 0 for "not computed", so counts are stored with a bias; all bits set means inside.
constexpr int kIterationsBias = 1024;

struct Channels {
  Imf::Header header;
  Imf::FrameBuffer buffer;

  /// `first` must outlive the writing. `step` is the distance between pixels, in values.
  template <class T>
  void add(const char* name, Imf::PixelType type, const T* first, size_t step = 1) {
    header.channels().insert(name, Imf::Channel(type));
    buffer.insert(name, Imf::Slice::Make(type, first, header.dataWindow(), step * sizeof(T)));
  }
};

void addCounts(Channels& channels, const RawPicture& raw, const std::vector<uint64_t>& biased) {
  const auto* halves = reinterpret_cast<const uint32_t*>(biased.data());
  if (raw.iterations < int64_t{std::numeric_limits<uint32_t>::max()} - kIterationsBias) {
    channels.add("N", Imf::UINT, halves, 2);
  } else {
    channels.add("N0", Imf::UINT, halves, 2);
    channels.add("N1", Imf::UINT, halves + 1, 2);
  }
  channels.header.insert("IterationsBias", Imf::IntAttribute(kIterationsBias));
  if (raw.iterations <= std::numeric_limits<int>::max()) {
    channels.header.insert("Iterations", Imf::IntAttribute(static_cast<int>(raw.iterations)));
  } else {
    channels.header.insert("Iterations", Imf::StringAttribute(std::to_string(raw.iterations)));
  }
}

}  // namespace

std::string encodeExr(const Image& image, const RawPicture& raw) {
  Channels channels{Imf::Header(image.width(), image.height()), {}};

  std::array<std::vector<half>, 4> light;
  for (int channel = 0; channel < image.planes(); ++channel) {
    for (int y = 0; y < image.height(); ++y) {
      const float* row = image.row(channel, y);
      light[channel].insert(light[channel].end(), row, row + image.width());
    }
    channels.add(std::array{"R", "G", "B", "A"}[channel], Imf::HALF, light[channel].data());
  }

  std::vector<uint64_t> biased;
  biased.reserve(raw.counts.size());
  for (const int64_t count : raw.counts) biased.push_back(count < 0 ? ~uint64_t{0} : count + kIterationsBias);
  if (!biased.empty()) addCounts(channels, raw, biased);
  if (!raw.fractions.empty()) channels.add("NF", Imf::FLOAT, raw.fractions.data());
  if (!raw.distanceX.empty()) {
    channels.add("DEX", Imf::FLOAT, raw.distanceX.data());
    channels.add("DEY", Imf::FLOAT, raw.distanceY.data());
  }
  const std::vector<float> depths(raw.depths.begin(), raw.depths.end());
  if (!depths.empty()) channels.add("Z", Imf::FLOAT, depths.data());

  Imf::StdOSStream stream;
  {
    Imf::OutputFile file(stream, channels.header);  // writes its index as it closes
    file.setFrameBuffer(channels.buffer);
    file.writePixels(image.height());
  }
  return stream.str();
}

}  // namespace mandelreel
