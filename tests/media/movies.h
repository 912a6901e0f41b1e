#pragma once

#include <cstring>
#include <fstream>
#include <functional>

#include "media/movie_file.h"
#include "media/segment.h"

namespace mandelreel::test {

template <class Paint>
Image painted(Size size, Paint paint) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) image.set(x, y, paint());
  }
  return image;
}

inline Image flat(Size size, Rgb color) {
  return painted(size, [&] { return color; });
}

template <class T>
std::vector<T> valuesIn(std::string_view bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  return values;
}

inline VideoSettings tinyVideo(const std::string& codec = "", int bits = 8) {
  VideoSettings video;
  video.size = {64, 64};
  video.fps = {10, 1};
  video.codec = codec;
  video.bitDepth = bits;
  return video;
}

/// Encodes segments of these `lengths` apart, as parts or a resumed render would, and joins them.
inline std::filesystem::path writeFrames(const std::filesystem::path& path, const VideoSettings& video,
                                         const std::vector<int>& lengths,
                                         const std::function<Image(int)>& draw,
                                         const MovieDetails& details = {}) {
  const MovieFormat format(video, path);
  std::vector<std::filesystem::path> segments;
  int frame = 0;
  for (const int length : lengths) {
    std::ofstream file(segments.emplace_back(path.string() + std::to_string(frame)), std::ios::binary);
    // Machines with different numbers of cores must make segments that fit together.
    SegmentEncoder encoder(format, static_cast<int>(segments.size()),
                           [&](std::string_view bytes) { file << bytes; });
    for (int i = 0; i < length; ++i) encoder.add(format.pack(draw(frame++)));
    encoder.finish();
  }
  joinSegments(format, segments, details, path, [](double) {});
  return path;
}

}  // namespace mandelreel::test
