#include "director/depth_plan.h"

#include <algorithm>
#include <cmath>

namespace mandelreel {
namespace {

/// The nearest minibrot lies as if it had been found this many octaves deeper. It is negative because a way
/// along high counts leads to the hub of a shape that was in view before.
constexpr double kFindingOctaves = -3;
/// A longer way into an arm is dear, and dull.
constexpr double kLongestArm = 16;
/// Shapes come a little earlier or later than planned, and a small overshoot is better than a shape less.
constexpr double kFarthestPast = 1.1;
/// How many turns before the end the plan starts to aim.
constexpr int kTurnsAhead = 3;

struct DepthPlanner {
  struct Choice {
    Turn turn;
    double cost = 0;
  };

  double echoDepth(double depth, Turn turn) const {
    const double found = depth + turn.octaves + kFindingOctaves;
    for (int i = 0; i < turn.doublings; ++i) depth = found + depth / degree;
    return depth;
  }

  /// A miss of the goal by 1% costs as much as a doubling more or less, or as four octaves more in an arm.
  Choice best(double depth, double fewestOctaves, int turnsLeft) const {
    const double last =
        std::clamp(lastFind - kFindingOctaves - depth, fewestOctaves, std::max(fewestOctaves, kLongestArm));
    Choice choice{
        {last, 0},
        100 * std::abs(std::log((depth + last + kFindingOctaves) / lastFind)) + (last - fewestOctaves) / 4};
    for (int doublings = 1; doublings <= 3 && turnsLeft > 0; ++doublings) {
      for (const double more : {0, 2, 4, 8}) {
        const Turn turn{fewestOctaves + more, doublings};
        const double next = echoDepth(depth, turn);
        if (next > kFarthestPast * lastFind) continue;
        // Each shape is worth a small miss.
        const double cost = best(next, usual.octaves, turnsLeft - 1).cost +
                            2 * std::abs(doublings - usual.doublings) + more / 4 - 2;
        if (cost < choice.cost) choice = {turn, cost};
      }
    }
    return choice;
  }

  double lastFind, degree;
  Turn usual;
};

}  // namespace

Turn planTurn(double depth, double goal, double degree, Turn usual, double fewestOctaves) {
  const DepthPlanner planner{goal * (degree - 1) / degree, degree, usual};
  double ahead = depth;
  for (int i = 0; i <= kTurnsAhead; ++i) ahead = planner.echoDepth(ahead, usual);
  if (ahead < planner.lastFind) return {fewestOctaves, usual.doublings};
  return planner.best(depth, fewestOctaves, kTurnsAhead + 1).turn;
}

}  // namespace mandelreel
