// A route has three parts. The opening follows the set's edge to a region of the style's kind. It then passes
// close by a minibrot, after which an embedded Julia set appears. From there on it turns off centre at each
// shape, so that the next is that shape doubled about the point that it turned to: Julia morphing.
#include "director/route.h"

#include <fmt/core.h>

#include "director/depth_plan.h"

namespace mandelreel {
namespace {

struct RouteStyle {
  std::string_view name;
  double openingCounts;      ///< the median at the end of the opening
  double passCounts;         ///< the same beside the minibrot that is passed, in its periods
  double nearest, farthest;  ///< where in a shape it turns off, in radii
  int doublings;
};

constexpr RouteStyle kRouteStyles[] = {
    {"valleys", 160, 16, 0.2, 0.7, 1}, {"spirals", 70, 30, 0.3, 0.9, 1}, {"dendrites", 30, 9, 0.2, 0.8, 1},
    {"trees", 40, 18, 0.6, 1.1, 1},    {"stars", 50, 22, 0.3, 0.8, 2},
};

constexpr double kStepOctaves = 2, kArmOctaves = 4;

class RouteFinder {
 public:
  RouteFinder(const Formula& formula, double goal, uint64_t seed, const WorkContext& context)
      : prospector_(formula, context),
        context_(context),
        dice_(seed),
        style_(kRouteStyles[seed % std::size(kRouteStyles)]),
        degree_(formula.allSteps()[0].degree()),
        goal_(goal) {}

  /// The first that ends near the goal, or else the nearest of several.
  std::optional<Route> find(const Spot& start) {
    constexpr int kAttempts = 12;
    const Spot first = prospector_.look(start);
    std::optional<Route> best;
    for (int attempt = 1; attempt <= kAttempts; ++attempt) {
      std::optional<Route> route = tryFrom(first);
      if (route && (!best || missOf(route->end) < missOf(best->end))) best = std::move(route);
      if (best && missOf(best->end) < kNearEnough * (1 + attempt / 4.0)) break;
    }
    return best;
  }

 private:
  static constexpr double kNearEnough = 0.08;
  static constexpr int kTriesAtTurn = 4;

  double missOf(const Minibrot& end) const { return std::abs(end.zoom.log2() / goal_ - 1); }
  /// The depth at which the last minibrot should be found.
  double lastFind() const { return goal_ * (degree_ - 1) / degree_; }

  std::optional<Route> tryFrom(const Spot& start) {
    constexpr double kDeepestOpening = 8;
    std::optional<Spot> pattern = start;
    if (start.depth < kDeepestOpening) pattern = leaveBulbs(enterValley(start, style_.openingCounts), &Glance::middle);
    if (!pattern) return std::nullopt;
    // Where the way to the next minibrot goes on from: the pattern, or a view inside it.
    std::optional<Spot> arm = pattern;
    if (const std::optional<Minibrot> passed = minibrotToPass(*pattern)) {
      pattern = prospector_.approach(*passed, passed->zoom.log2());
      // The low counts are those of the filaments round the minibrot, in which the Julia sets lie.
      arm = leaveBulbs(enterValley(*pattern, style_.passCounts * static_cast<double>(passed->period)), &Glance::low);
      if (arm) arm = prospector_.step(*arm, kStepOctaves, {arm->glance.low}, dice_);
    }
    Route route{std::string(style_.name), {}, {}};
    while (arm) {
      context_.status(fmt::format("at zoom {} of {}, past {} shapes", Wide::fromLog2(pattern->depth).toString(1),
                                  Wide::fromLog2(goal_).toString(1), route.shapes.size()));
      const double gone = arm->depth - pattern->depth;
      const Turn turn = planTurn(pattern->depth, goal_, degree_, {kArmOctaves, style_.doublings},
                                 gone > 0 ? gone : kArmOctaves);
      if (turn.doublings == 0) {
        const std::optional<Minibrot> end = finish(*arm, turn.octaves - gone);
        if (!end) break;
        route.end = *end;
        return route;
      }
      arm = pattern = morph(*pattern, *arm, turn);
      if (pattern) route.shapes.push_back(pattern->depth);
    }
    return std::nullopt;
  }

  /// Goes in between the bulbs until the counts are about these. The higher they are, the tighter the spirals.
  std::optional<Spot> enterValley(const Spot& from, double usualCounts) {
    constexpr double kBulbsInView = 0.5, kMostRise = 3;
    const double counts = usualCounts * dice_.between(0.7, 1.4);
    std::optional<Spot> spot = from;
    for (int i = 0; mayGoOn(spot, i) && spot->glance.middle < 0.7 * counts; ++i) {
      const Taste taste{std::min(counts, kMostRise * spot->glance.high), 0, 2, kBulbsInView};
      spot = prospector_.step(*spot, kStepOctaves, taste, dice_);
    }
    return spot;
  }

  /// Goes on until no bulb is in sight, keeping to one of the view's counts.
  std::optional<Spot> leaveBulbs(std::optional<Spot> spot, double Glance::*counts) {
    for (int i = 0; mayGoOn(spot, i) && spot->glance.inside > 0; ++i)
      spot = prospector_.step(*spot, kStepOctaves, {spot->glance.*counts}, dice_);
    return spot;
  }

  bool mayGoOn(const std::optional<Spot>& spot, int stepsTaken) const {
    constexpr int kMostSteps = 5;
    return spot && stepsTaken < kMostSteps && spot->depth < lastFind() - kArmOctaves;
  }

  /// A pass multiplies the period, so it is made only while that is short.
  std::optional<Minibrot> minibrotToPass(const Spot& spot) {
    constexpr double kDeepestPass = 40;
    if (spot.depth > kDeepestPass) return std::nullopt;
    const std::optional<Minibrot> found = prospector_.minibrotIn(spot);
    return found && found->zoom.log2() + 2 * kArmOctaves < lastFind() && isWhole(*found) ? found : std::nullopt;
  }

  /// Whether it shows a body of the usual size. A bulb has a far larger one beside it, and a fold may have
  /// cut most of it away.
  bool isWhole(const Minibrot& minibrot) {
    constexpr double kLeastInside = 0.035, kMostInside = 0.25;
    const Glance glance = prospector_.approach(minibrot, minibrot.zoom.log2()).glance;
    if (getenv("DBG")) fmt::print(stderr, "whole? p={} D={:.0f} in={:.3f} dust={:.2f}\n", minibrot.period, minibrot.zoom.log2(), glance.inside, glance.dust); //DBG
    return glance.inside > kLeastInside && glance.inside < kMostInside ;
  }

  /// Goes `octaves` into the shape, which is where the counts are high, and takes the minibrot there.
  std::optional<Minibrot> turnOff(const Spot& from, double octaves) {
    std::optional<Spot> arm = from;
    Taste taste{from.glance.high, style_.nearest, style_.farthest};
    const double steps = std::ceil(octaves / kStepOctaves - 1e-6);
    for (int i = 0; i < steps && arm; ++i) {
      arm = prospector_.step(*arm, octaves / steps, taste, dice_);
      if (arm) taste = {arm->glance.high};
    }
    std::optional<Minibrot> found = arm ? prospector_.minibrotIn(*arm) : std::nullopt;
    return found && found->zoom.log2() > arm->depth + 1 ? found : std::nullopt;
  }

  std::optional<Spot> morph(const Spot& pattern, const Spot& arm, Turn turn) {
    constexpr double kLeastBusy = 0.05;
    for (int i = 0; i < kTriesAtTurn; ++i) {
      const std::optional<Minibrot> next = turnOff(arm, pattern.depth + turn.octaves - arm.depth);
      if (!next) continue;
      Spot echo = prospector_.echoOf(pattern, *next, turn.doublings);
      if (echo.depth > pattern.depth + turn.octaves && echo.glance.busy > kLeastBusy) return echo;
    }
    return std::nullopt;
  }

  std::optional<Minibrot> finish(const Spot& arm, double octaves) {
    std::optional<Minibrot> best;
    for (int i = 0; i < 2 * kTriesAtTurn; ++i) {
      const std::optional<Minibrot> end = turnOff(arm, octaves);
      if (!end || !isWhole(*end)) continue;
      if (!best || missOf(*end) < missOf(*best)) best = end;
      if (missOf(*best) < kNearEnough || i >= kTriesAtTurn / 2) break;
      octaves = std::clamp(octaves + lastFind() * (1 - end->zoom.log2() / goal_), 1.0, 24.0);
    }
    return best;
  }

  Prospector prospector_;
  const WorkContext& context_;
  Dice dice_;
  const RouteStyle& style_;
  double degree_, goal_;
};

}  // namespace

Route findRoute(const Formula& formula, const Spot& start, double goal, uint64_t seed,
                const WorkContext& context) {
  std::optional<Route> route = RouteFinder(formula, goal, seed, context).find(start);
  if (!route) {
    throw Error(
        "no way to a minibrot was found from this view. Start where the set's edge shows, or try another "
        "seed");
  }
  return std::move(*route);
}

}  // namespace mandelreel
