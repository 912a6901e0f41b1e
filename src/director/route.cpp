// A route has three parts. The opening follows the set's edge to a region of the style's kind. It then passes
// close by a minibrot, after which an embedded Julia set appears. From there on it turns off centre at each
// shape, so that the next is that shape doubled about the point that it turned to: Julia morphing.
#include "director/route.h"

#include <fmt/core.h>

#include <numbers>

#include "director/depth_plan.h"

namespace mandelreel {
namespace {

struct RouteStyle {
  std::string_view name;
  double openingCounts;      ///< the median at the end of the opening
  double busy;               ///< of the filaments that everything after it lies among
  double passCounts;         ///< the same beside the minibrot that is passed, in its periods
  double nearest, farthest;  ///< where in a shape it turns off, in radii
  int doublings;
};

constexpr RouteStyle kRouteStyles[] = {
    {"valleys", 60, 0.25, 30, 0.2, 0.7, 1},   {"spirals", 12, 0.08, 90, 0.3, 0.9, 1},
    {"dendrites", 12, 0.12, 12, 0.2, 0.8, 1}, {"trees", 8, 0.05, 45, 0.6, 1.1, 1},
    {"stars", 20, 0.12, 50, 0.3, 0.8, 2},
};

constexpr double kStepOctaves = 2, kArmOctaves = 4;

class RouteFinder {
 public:
  RouteFinder(const Formula& formula, double goal, uint64_t seed, const WorkContext& context)
      : prospector_(formula, context),
        context_(context),
        dice_(seed),
        style_(kRouteStyles[seed % std::size(kRouteStyles)]),
        conformal_(formula.isConformal()),
        creases_(formula.creases()),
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
      if (!best) continue;
      const bool mayRetry = isCheap(best->end.zoom.log2(), static_cast<double>(best->end.period));
      if (missOf(best->end) < kNearEnough * (mayRetry ? 1 + attempt / 4.0 : 2)) break;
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
    if (start.depth < kDeepestOpening) pattern = open(start);
    if (!pattern) return std::nullopt;
    // Where the way to the next minibrot goes on from: the pattern, or a view inside it.
    std::optional<Spot> arm = pattern;
    if (const std::optional<Minibrot> passed = minibrotToPass(*pattern)) {
      pattern = prospector_.approach(*passed, passed->zoom.log2());
      // The low counts are those of the filaments round the minibrot, in which the Julia sets lie.
      constexpr double kCountsBesideCreases = 8;
      const double periods = creases_ ? kCountsBesideCreases : style_.passCounts;
      arm = leaveBulbs(enterValley(*pattern, periods * static_cast<double>(passed->period)));
      if (arm) arm = prospector_.step(*arm, kStepOctaves, tasteFor(arm->glance.low), dice_);
    }
    Route route{std::string(style_.name), {}, 0, {}};
    while (arm) {
      context_.status(fmt::format("at zoom {} of {}, past {} shapes",
                                  Wide::fromLog2(pattern->depth).toString(1),
                                  Wide::fromLog2(goal_).toString(1), route.shapes.size()));
      const double gone = arm->depth - pattern->depth;
      const Turn turn = planTurn(pattern->depth, goal_, degree_, {kArmOctaves, style_.doublings},
                                 gone > 0 ? gone : armOctavesAt(pattern->depth));
      if (turn.doublings == 0) {
        const std::optional<Minibrot> end = finish(*arm, turn.octaves - gone);
        if (!end) break;
        route.end = *end;
        route.rotation = conformal_ ? end->orientation.rotation : levelRotation(*end);
        return route;
      }
      arm = pattern = morph(*pattern, *arm, turn);
      if (pattern) route.shapes.push_back(pattern->depth);
    }
    return std::nullopt;
  }

  /// Each shape at least doubles the period, and with it the cost of all that follows. So a very deep dive
  /// begins with long arms, which gain depth for nothing.
  double armOctavesAt(double depth) const {
    constexpr double kLongArmOctaves = 16, kEarlyShare = 0.05;
    return depth < kEarlyShare * goal_ ? kLongArmOctaves : kArmOctaves;
  }

  /// A choice between minibrots is not worth seconds of Newton's method.
  static bool isCheap(double depth, double counts) { return depth * counts < 1e7; }

  Taste tasteFor(double counts) const {
    constexpr double kCalmBesideCreases = 2;
    Taste taste{counts};
    if (creases_) taste.calm = kCalmBesideCreases;
    return taste;
  }

  /// The first of a few openings that ends among clean filaments, or else the cleanest.
  std::optional<Spot> open(const Spot& start) {
    constexpr int kOpenings = 8;
    constexpr double kCleanEnough = 0.25;
    const auto faultOf = [](const Spot& spot) { return spot.glance.grain() + spot.glance.inside; };
    std::optional<Spot> best;
    for (int i = 0; i < kOpenings && (!best || faultOf(*best) > kCleanEnough); ++i) {
      std::optional<Spot> end = findClearing(creases_ ? start : enterValley(start, style_.openingCounts));
      if (end && (!best || faultOf(*end) < faultOf(*best))) best = std::move(end);
    }
    return best;
  }

  /// Goes in between the bulbs until the counts are about these. The higher they are, the tighter the
  /// spirals.
  std::optional<Spot> enterValley(const Spot& from, double usualCounts) {
    constexpr double kBulbsInView = 0.5, kMostRise = 3;
    const double counts = usualCounts * dice_.between(0.7, 1.4);
    std::optional<Spot> spot = from;
    for (int i = 0; mayGoOn(spot, i) && spot->glance.middle < 0.7 * counts; ++i) {
      Taste taste = tasteFor(std::min(counts, kMostRise * spot->glance.high));
      taste.farthest = 2;
      taste.inside = kBulbsInView;
      spot = prospector_.step(*spot, kStepOctaves, taste, dice_);
    }
    return spot;
  }

  /// Goes out along the filaments until they are as thin as the style likes. Every pass and every doubling
  /// multiplies them, and a shape stands out only while there is room between them.
  std::optional<Spot> findClearing(std::optional<Spot> spot) {
    constexpr double kTolerance = 1.25;
    Taste taste = tasteFor(0);
    taste.busy = style_.busy * dice_.between(1 / kTolerance, kTolerance);
    for (int i = 0;
         mayGoOn(spot, i) && (spot->glance.inside > 0 || spot->glance.busy > kTolerance * taste.busy); ++i)
      spot = prospector_.step(*spot, kStepOctaves, taste, dice_);
    return spot;
  }

  /// Goes on until no bulb is in sight, keeping to the low counts.
  std::optional<Spot> leaveBulbs(std::optional<Spot> spot) {
    for (int i = 0; mayGoOn(spot, i) && spot->glance.inside > 0; ++i)
      spot = prospector_.step(*spot, kStepOctaves, tasteFor(spot->glance.low), dice_);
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
    return found && found->zoom.log2() + 2 * kArmOctaves < lastFind() && isWhole(*found) ? found
                                                                                         : std::nullopt;
  }

  /// Whether it shows a body of the usual size. A bulb has a far larger one beside it, and a fold may have
  /// cut most of it away.
  bool isWhole(const Minibrot& minibrot) {
    constexpr double kLeastInside = 0.035, kMostInside = 0.25;
    const Glance glance = prospector_.approach(minibrot, minibrot.zoom.log2()).glance;
    return glance.inside > kLeastInside && glance.inside < kMostInside;
  }

  /// The copies in a mirrored set have many shapes, so this goes by where the body reaches furthest.
  double levelRotation(const Minibrot& minibrot) {
    std::complex<double> reach;
    for (const Glance::Cell& cell : prospector_.approach(minibrot, minibrot.zoom.log2()).glance.cells)
      reach += cell.count < 0 ? cell.place * std::norm(cell.place) : 0;
    return std::arg(-reach) * 180 / std::numbers::pi;
  }

  /// Goes `octaves` into the shape, which is where the counts are high, and takes the minibrot there.
  std::optional<Minibrot> turnOff(const Spot& from, double octaves) {
    std::optional<Spot> arm = from;
    Taste taste = tasteFor(from.glance.high);
    taste.nearest = style_.nearest;
    taste.farthest = style_.farthest;
    const double steps = std::ceil(octaves / kStepOctaves - 1e-6);
    for (int i = 0; i < steps && arm; ++i) {
      arm = prospector_.step(*arm, octaves / steps, taste, dice_);
      if (arm) taste = tasteFor(arm->glance.high);
    }
    std::optional<Minibrot> found = arm ? prospector_.minibrotIn(*arm) : std::nullopt;
    return found && found->zoom.log2() > arm->depth + 1 ? found : std::nullopt;
  }

  /// The clearest of the shapes that a few turns lead to.
  std::optional<Spot> morph(const Spot& pattern, const Spot& arm, Turn turn) {
    constexpr double kLeastBusy = 0.05, kClearEnough = 0.3;

    const double octaves = pattern.depth + turn.octaves - arm.depth;
    const bool isChoosy = octaves > 0.01 && isCheap(pattern.depth, pattern.glance.low);
    const auto clarityOf = [](const Spot& shape) { return shape.glance.figure - shape.glance.dust; };
    std::optional<Spot> best;
    for (int i = 0; i < kTriesAtTurn && (!best || (isChoosy && clarityOf(*best) < kClearEnough)); ++i) {
      const std::optional<Minibrot> next = turnOff(arm, octaves);
      if (!next) continue;
      Spot echo = prospector_.echoOf(pattern, *next, turn.doublings);
      if (echo.depth <= pattern.depth + turn.octaves || echo.glance.busy <= kLeastBusy) continue;
      if (!best || clarityOf(echo) > clarityOf(*best)) best = std::move(echo);
    }
    return best;
  }

  std::optional<Minibrot> finish(const Spot& arm, double octaves) {
    std::optional<Minibrot> best;
    for (int i = 0; i < 2 * kTriesAtTurn; ++i) {
      const std::optional<Minibrot> end = turnOff(arm, octaves);
      if (!end || !isWhole(*end)) continue;
      if (!best || missOf(*end) < missOf(*best)) best = end;
      if (missOf(*best) < kNearEnough / 2 || i >= kTriesAtTurn / 2 || !isCheap(arm.depth, arm.glance.low))
        break;
      octaves = std::clamp(octaves + lastFind() * (1 - end->zoom.log2() / goal_), 1.0, 24.0);
    }
    return best;
  }

  Prospector prospector_;
  const WorkContext& context_;
  Dice dice_;
  const RouteStyle& style_;
  bool conformal_;
  bool creases_;  ///< then the valleys are filled with noise, and the way keeps out of them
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
