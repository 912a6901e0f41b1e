#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace mandelreel {

/// What a sample may hold besides its count. With z the first value past the bailout:
enum SampleChannel : unsigned {
  kAngle,  ///< arg z in turns, from 0 to 1
  /// The gradient of ln ln |z| for each unit of offset. It points away from the set, and the inverse of its
  /// length estimates the distance.
  kSlopeX,
  kSlopeY,
  kStripes,  ///< from 0 to 1; see escape/trail.h
  kTrap,
  kChannelCount
};

class ChannelSet {
 public:
  constexpr ChannelSet() = default;
  constexpr ChannelSet(std::initializer_list<SampleChannel> channels) {
    for (const SampleChannel channel : channels) bits_ |= 1U << channel;
  }

  constexpr bool has(unsigned channel) const { return (bits_ >> channel & 1) != 0; }
  constexpr bool hasAny(ChannelSet others) const { return (bits_ & others.bits_) != 0; }
  constexpr bool hasAll(ChannelSet others) const { return (bits_ & others.bits_) == others.bits_; }
  constexpr unsigned bits() const { return bits_; }
  constexpr ChannelSet& operator|=(ChannelSet others) {
    bits_ |= others.bits_;
    return *this;
  }
  friend constexpr bool operator==(ChannelSet, ChannelSet) = default;

 private:
  unsigned bits_ = 0;
};

constexpr ChannelSet kSlopes{kSlopeX, kSlopeY}, kTrails{kStripes, kTrap};

/// A stretch of `Samples`, whose length is a multiple of their padding.
struct SampleRun {
  const double* counts = nullptr;
  std::array<const float*, kChannelCount> channels{};  ///< null for those not held
  size_t size = 0;
};

/// What became of some points, a column for each channel.
struct Samples {
  /// The orbit was caught in a cycle.
  static constexpr double kInside = -1;
  /// The limit came first. Drawn as inside.
  static constexpr double kUndecided = -2;
  /// The columns are padded to a multiple of this, for vector code.
  static constexpr size_t kPadding = 16;

  /// The escape count, plus a fraction in [0, 1) that makes it continuous; or one of the above.
  std::vector<double> counts;
  /// Empty unless asked for, and 0 inside.
  std::array<std::vector<float>, kChannelCount> channels;
  /// What they would take on one core of the reference machine, from counted steps rather than a clock.
  double nanoseconds = 0;

  void reset(size_t points, ChannelSet wanted) {
    counts.clear();
    resize(points, wanted);
  }
  /// Leaves earlier counts as they are.
  void resize(size_t points, ChannelSet wanted) {
    nanoseconds = 0;
    const size_t padded = (points + kPadding - 1) / kPadding * kPadding;
    counts.resize(padded, kUndecided);
    for (unsigned i = 0; i < kChannelCount; ++i) channels[i].assign(wanted.has(i) ? padded : 0, 0);
  }
  /// Puts the channels of sample i of `from` at `places[i]`.
  void scatterChannels(const Samples& from, const uint32_t* places, size_t count) {
    for (unsigned k = 0; k < kChannelCount; ++k) {
      if (channels[k].empty()) continue;
      for (size_t i = 0; i < count; ++i) channels[k][places[i]] = from.channels[k][i];
    }
  }
  /// The same with their counts and their cost.
  void scatter(const Samples& from, const std::vector<uint32_t>& places) {
    for (size_t i = 0; i < places.size(); ++i) counts[places[i]] = from.counts[i];
    scatterChannels(from, places.data(), places.size());
    nanoseconds += from.nanoseconds;
  }
  SampleRun run(size_t first, size_t size) const {
    SampleRun part{&counts[first], {}, size};
    for (unsigned i = 0; i < kChannelCount; ++i)
      part.channels[i] = channels[i].empty() ? nullptr : &channels[i][first];
    return part;
  }
};

}  // namespace mandelreel
