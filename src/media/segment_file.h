#pragma once

#include "media/hdr.h"
#include "media/libav.h"

// A segment is a run of records, each a RecordHead and its bytes. Containers round time stamps and rewrite
// packets, each in its own way; this keeps what the encoder gave.
namespace mandelreel {

struct RecordHead {
  static constexpr int32_t kParameterSets = -1;  ///< the last record
  static constexpr int32_t kAlphaPacket = -2;    ///< VP9's alpha, for the packet that follows
  static constexpr int32_t kLightLevels = -3;    ///< of the whole segment

  int32_t frame = 0;  ///< of a packet, counted from the segment's first; or one of the above
  int32_t flags = 0;  ///< libav's packet flags
  int32_t size = 0;
};

/// The packets of consecutive segments as one stream, with frame numbers for time stamps.
class SegmentChain {
 public:
  /// Throws an Error if the segments' parameter sets differ.
  SegmentChain(std::vector<std::filesystem::path> files, const AVCodecParameters& encoder);

  const AVCodecParameters& parameters() const { return *parameters_; }
  int64_t frameCount() const { return starts_.back(); }
  const hdr::LightLevels& lightLevels() const { return levels_; }
  /// In the order of decoding.
  void forEachPacket(const std::function<void(AVPacket&)>& take) const;

 private:
  std::vector<std::filesystem::path> files_;
  std::vector<int64_t> starts_{0};
  int64_t reorderDelay_ = 0;
  hdr::LightLevels levels_;
  libav::Owned<AVCodecParameters> parameters_;
};

}  // namespace mandelreel
