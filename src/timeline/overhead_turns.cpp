#include "timeline/overhead_turns.h"

#include <numbers>

#include "timeline/wire.h"

namespace mandelreel {
namespace {

/// Seconds to either side over which a turn is spread.
constexpr double kSpread = 1;
/// In radians a second. Up to this, a turn is taken to be meant.
constexpr double kFastestTurn = std::numbers::pi;
/// The cosine of the angle to the pole within which a fast turn is the pole's doing.
constexpr double kNearPole = 0.94;

struct Sight {
  Vec3 forward, up;
  Vec3 right;  ///< forward × up; at the pole itself, that of the nearest moment that has one
  bool atPole = false;

  Overhead heldAt(double side) const { return {up * side, carried(right, forward, up * side)}; }
};

std::vector<Sight> sightsOf(const Channels& channels, double step, size_t count) {
  std::vector<Sight> sights(count);
  for (size_t i = 0; i < count; ++i) {
    const Wire wire(channels, static_cast<double>(i) * step);
    CameraSettings camera;
    wire("camera.position", camera.position);
    wire("camera.target", camera.target);
    wire("camera.up", camera.up);
    Sight& sight = sights[i];
    sight.forward = unitOr(camera.position ? camera.target - *camera.position : Vec3{}, {1, 0, 0});
    sight.up = unitOr(camera.up, {0, 0, 1});
    sight.atPole = length(cross(sight.forward, sight.up)) < 1e-6;
    if (!sight.atPole) sight.right = normalized(cross(sight.forward, sight.up));
  }
  const auto borrow = [](Sight& sight, const Sight& other) {
    if (sight.right == Vec3{}) sight.right = carried(other.right, other.forward, sight.forward);
  };
  for (size_t i = 1; i < count; ++i) borrow(sights[i], sights[i - 1]);
  for (size_t i = count - 1; i > 0; --i) borrow(sights[i - 1], sights[i]);
  return sights;
}

}  // namespace

OverheadTurns::OverheadTurns(const Channels& channels, const Clock& clock) {
  const auto moves = [&](std::string_view name) {
    return channels.contains(name) && !channels.at(name).isSteady(0, clock.horizon());
  };
  if (clock.horizon() <= 0 || !(moves("camera.position") || moves("camera.target") || moves("camera.up")))
    return;
  const auto steps = static_cast<size_t>(std::clamp(120 * clock.horizon(), 2.0, 2e5));
  const double step = clock.horizon() / static_cast<double>(steps);
  const std::vector<Sight> sights = sightsOf(channels, step, steps + 1);
  if (sights[0].right == Vec3{}) return;

  // Take what is too fast out of each step, and put it back slowly.
  const auto reach = static_cast<int64_t>(std::ceil(kSpread / step));
  std::vector<double> corrections(sights.size()), sides(sights.size());
  for (int64_t i = 1; i < std::ssize(sights); ++i) {
    const Sight &before = sights[i - 1], &after = sights[i];
    const double height = dot(after.forward, after.up), side = height < 0 ? -1 : 1;
    const bool isCut = dot(before.forward, after.forward) < kNearPole;
    if (std::abs(height) < kNearPole || isCut) continue;
    const Vec3 from = before.heldAt(side).right, to = after.heldAt(side).right;
    const double turn = std::atan2(dot(cross(from, to), after.up * side), dot(from, to));
    const double excess = turn - std::clamp(turn, -kFastestTurn * step, kFastestTurn * step);
    if (excess == 0 && !before.atPole && !after.atPole) continue;
    for (int64_t k = std::max<int64_t>(i - reach - 1, 0); k <= std::min<int64_t>(i + reach, steps); ++k) {
      const double share =
          std::clamp((static_cast<double>(k - i + reach) + 0.5) / static_cast<double>(2 * reach), 0.0, 1.0);
      corrections[k] += excess * (share * share * (3 - 2 * share) - (k >= i ? 1 : 0));
      sides[k] = side;
    }
  }
  for (size_t i = 0; i < sights.size(); ++i) {
    if (sides[i] == 0) continue;
    if (i == 0 || sides[i - 1] != sides[i]) spans_.push_back({static_cast<double>(i) * step, 0, {}});
    const Overhead plain = sights[i].heldAt(sides[i]);
    spans_.back().holds.push_back({plain.forward, turnedBy(plain.right, plain.forward, corrections[i])});
    spans_.back().end = i == steps ? clock.horizon() : static_cast<double>(i) * step;
  }
  if (any() && sides.back() != 0) spans_.push_back({clock.horizon(), HUGE_VAL, {spans_.back().holds.back()}});
}

std::optional<Overhead> OverheadTurns::at(double time) const {
  const auto span = std::ranges::lower_bound(spans_, time, {}, &Span::end);
  if (span == spans_.end() || time < span->start) return std::nullopt;
  if (span->holds.size() == 1) return span->holds[0];
  const double place =
      (time - span->start) / (span->end - span->start) * static_cast<double>(span->holds.size() - 1);
  const size_t i = std::min(static_cast<size_t>(place), span->holds.size() - 2);
  const Overhead &from = span->holds[i], &to = span->holds[i + 1];
  const double share = place - static_cast<double>(i);
  const Vec3 forward = normalized(from.forward * (1 - share) + to.forward * share);
  const Vec3 right = from.right * (1 - share) + to.right * share;
  return Overhead{forward, unitOr(right - forward * dot(right, forward), from.right)};
}

}  // namespace mandelreel
