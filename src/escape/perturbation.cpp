#include "escape/perturbation.h"

#include "escape/direct_ending.h"
#include "escape/waiting_room.h"

namespace mandelreel {
namespace {

// A lane is rebased when |z|² is under one of these times |δ|².
/// Rebasing is dear, and waiting this long costs 4 of a double's 53 bits.
constexpr double kWhenNeeded = 1.0 / 256;
/// For long passes. Cycles are seen only at a rebase.
constexpr double kWhenUseful = 1;
/// To disband a small cohort. This, too, costs 4 bits.
constexpr double kWhenPossible = 256;
constexpr int64_t kLongPass = 512;  ///< moves
/// Moves between looks at whether a cohort should split: at first, and later.
constexpr int64_t kLook = 8, kSeldomLook = 32;
constexpr int64_t kCostOfMove = 2000;
/// A trail takes the reference's steps in place of those that are skipped. Stopping skips this many doublings
/// of δ early keeps the difference under 0.1%.
constexpr double kLogTrailMargin = 4;

/// Neighbouring points are about |δ| over their distance in pixels from the reference apart. Once |δ| is this
/// large, plain doubles tell them apart with over 20 bits to spare, and take the rest of the steps four times
/// as fast. That does not hold where a fold shears the picture, or where the orbit squeezes it.
double handoverNormOf(const PerturbationJob& job) {
  const auto isSqueezed = [&](const auto& track) { return track->firstSqueeze <= job.direct.limit; };
  const bool safe =
      job.direct.formula.isConformal() && std::ranges::none_of(job.reference.critical, isSqueezed);
  return safe ? 0x1p-14 : HUGE_VAL;
}

/// Works in passes. A pass sorts the waiting points by size and sends them along the orbit in cohorts. Points
/// of like size can take the same skips, so a cohort needs one table look-up a step and no gathers. A point
/// leaves its cohort when it escapes, or to wait for the next pass when it is rebased.
class Perturbation {
 public:
  Perturbation(const PerturbationJob& job, const Points& points, Wanted wanted, Samples& out,
               const Cancel& cancel)
      : job_(job),
        points_(points),
        out_(out),
        cancel_(cancel),
        derivative_(wanted.derivative()),
        trails_(wanted.trails()),
        seed_(wanted.alongY ? std::complex<double>(0, 1) : 1),
        shift_((job.shift.re / points.unit).toDouble(), (job.shift.im / points.unit).toDouble()),
        mover_(job.direct.formula, job.direct.formula.julia ? Wide() : points.unit, wanted,
               handoverNormOf(job)),
        endings_(threadEndings(job.direct.formula, points.size(), wanted)) {}

  void run() {
    // The first step of a Mandelbrot orbit, from 0, is taken for granted.
    Trail firstTrail;
    if (!job_.direct.formula.julia) firstTrail.add(0);
    iterations_.assign(points_.size(), 0);
    pointTrails_.assign(trails_ ? points_.size() : 0, firstTrail);
    watches_.resize(std::max(watches_.size(), points_.size()));
    rooms_.resize(std::max(rooms_.size(), phases_));
    for (WaitingRoom& room : rooms_) room.clear();

    // Follow the reference, and then the orbits of 0, until every point has left them.
    runFirstPass();
    while (!std::ranges::all_of(rooms_, &WaitingRoom::empty)) {
      for (size_t phase = 0; phase < phases_; ++phase)
        runPass(rooms_[phase], *job_.reference.critical[phase], 0);
    }
    out_.nanoseconds += static_cast<double>(cost_) / 100;
    for (DirectEnding& ending : endings_) ending.run(job_.direct, points_, out_, cancel_);
  }

 private:
  /// The first step of a Mandelbrot orbit leaves δ = δc.
  void runFirstPass() {
    const OrbitTrack& track = *job_.reference.first;
    const int64_t startIndex = job_.direct.formula.julia ? 0 : 1;
    double smallest = HUGE_VAL, largest = 1;
    for (size_t i = 0; i < points_.size(); ++i) {
      const double size = std::norm(offsetOf(i));
      smallest = std::min(smallest, size);
      largest = std::max(largest, size);
    }
    // Near the reference, the offsets differ too much in size to share their skips.
    if (largest > 64 * smallest) {
      const double unit = points_.unit.mantissa();
      for (uint32_t i = 0; i < points_.size(); ++i) {
        rooms_[0].add(i, {offsetOf(i).real() * unit, offsetOf(i).imag() * unit, points_.unit.exponent()},
                      seed_ * unit);
      }
      runPass(rooms_[0], track, startIndex);
      return;
    }

    // All are of like size already.
    const double logLargest = std::log2(largest) / 2 + logUnit_;
    const int64_t exponent = mover_.exponentFor(logLargest);
    const double scale = points_.unit.toDouble(-exponent);
    for (size_t first = 0; first < points_.size(); first += Lanes::kMost) {
      Cohort cohort{emptyLanes(), startIndex, exponent, logLargest, logLargest, logCOf(largest)};
      Lanes& lanes = *cohort.lanes;
      lanes.size = std::min(Lanes::kMost, points_.size() - first);
      for (size_t i = 0; i < lanes.size; ++i) {
        const std::complex<double> offset = offsetOf(first + i);
        lanes.set(i, static_cast<uint32_t>(first + i), offset * scale, offset, seed_ * scale);
      }
      send(std::move(cohort), track);
    }
  }

  /// From the reference, in the points' unit.
  std::complex<double> offsetOf(size_t point) const {
    return std::complex(points_.x[point], points_.y[point]) + shift_;
  }
  double logCOf(double largestNorm) const {
    return job_.direct.formula.julia ? -1e17 : roughLog2(largestNorm) / 2 + logUnit_;
  }

  void runPass(WaitingRoom& room, const OrbitTrack& track, int64_t startIndex) {
    const size_t count = room.empty() ? 0 : room.lineUp();
    for (size_t next = 0; next < count;) send(gather(room, next, count, startIndex), track);
  }

  /// Follows a new cohort, and those that split off it.
  void send(Cohort first, const OrbitTrack& track) {
    // Under six vectors, working out a move costs as much as making it.
    first.smallSize = std::min<size_t>(48, first.lanes->size / 4);
    for (size_t i = 0; trails_ && i < first.lanes->size; ++i) {
      first.lanes->stripes[i] = pointTrails_[first.lanes->point[i]].stripes;
      first.lanes->trap[i] = pointTrails_[first.lanes->point[i]].trap;
    }
    pad(*first.lanes);
    cohorts_.push_back(std::move(first));
    while (!cohorts_.empty()) {
      Cohort cohort = std::move(cohorts_.back());
      cohorts_.pop_back();
      follow(cohort, track);
      spareLanes_.push_back(std::move(cohort.lanes));
    }
  }

  std::unique_ptr<Lanes> emptyLanes() {
    if (spareLanes_.empty()) return std::make_unique<Lanes>();
    auto lanes = std::move(spareLanes_.back());
    spareLanes_.pop_back();
    lanes->size = 0;
    return lanes;
  }

  /// Takes points of like size from the sorted list.
  Cohort gather(const WaitingRoom& room, size_t& next, size_t count, int64_t startIndex) {
    // In powers of two. A few lanes are better off in any company than alone.
    constexpr int64_t kSpread = 4, kSpreadOfFew = 24;
    Cohort cohort{emptyLanes(), startIndex};
    Lanes& lanes = *cohort.lanes;
    const int64_t top = room.inLine(next).size;
    cohort.logLargest = cohort.logSmallest = static_cast<double>(top) + 1.5;
    cohort.exponent = mover_.exponentFor(cohort.logLargest);
    cohort.fewestIterations = HUGE_VAL;
    double largestC = 1;
    for (; next < count && lanes.size < Lanes::kMost; ++next) {
      const WaitingRoom::Point& one = room.inLine(next);
      if (top - one.size > (lanes.size < 64 ? kSpreadOfFew : kSpread)) break;
      const double scale = powerOfTwo(one.z.exponent - cohort.exponent);
      lanes.set(lanes.size++, one.index, {one.z.x * scale, one.z.y * scale}, offsetOf(one.index),
                {one.dx * scale, one.dy * scale});
      largestC = std::max(largestC, std::norm(offsetOf(one.index)));
      cohort.fewestIterations = std::min(cohort.fewestIterations, iterations_[one.index]);
    }
    cohort.logLargestC = logCOf(largestC);
    return cohort;
  }

  void copyLane(const Lanes& from, size_t i, Lanes& to, size_t j) const {
    to.x[j] = from.x[i];
    to.y[j] = from.y[i];
    to.cx[j] = from.cx[i];
    to.cy[j] = from.cy[i];
    to.point[j] = from.point[i];
    if (trails_) {
      to.stripes[j] = from.stripes[i];
      to.trap[j] = from.trap[i];
    }
    if (!derivative_) return;
    to.dx[j] = from.dx[i];
    to.dy[j] = from.dy[i];
  }

  void pad(Lanes& lanes) const {
    for (size_t i = lanes.size; i % Lanes::kWidestVector != 0; ++i) copyLane(lanes, 0, lanes, i);
  }

  void follow(Cohort& cohort, const OrbitTrack& track) {
    const Orbit& orbit = *track.orbit;
    Lanes& lanes = *cohort.lanes;
    const int64_t end = std::min(orbit.last(), job_.direct.limit);
    for (int64_t sweeps = 0; lanes.size > 0;) {
      if (sweeps % 4096 == 0) cancel_.check();
      if (cohort.fewestIterations + static_cast<double>(cohort.index) >= limit_) return;
      if (cohort.index == end) {
        for (size_t i = 0; i < lanes.size; ++i) release(cohort, orbit, i);
        return;
      }
      // Take the longest skip that every lane allows, or else one step.
      const int64_t period = sweeps < kSeldomLook ? kLook : kSeldomLook,
                    toNextLook = period - sweeps % period;
      SkipTable::Found found;
      if (cohort.index > 0) {
        if (sweeps == 1 || (sweeps > 0 && toNextLook == period)) split(cohort, track, end);
        found = track.skips.find(cohort.index, end, cohort.logLargest + (trails_ ? kLogTrailMargin : 0),
                                 cohort.logLargestC);
      }
      const double ratio = lanes.size < cohort.smallSize ? kWhenPossible
                           : sweeps >= kLongPass         ? kWhenUseful
                                                         : kWhenNeeded;
      const int64_t mostSteps =
          std::min({sweeps == 0 ? 1 : toNextLook, end - cohort.index,
                    job_.direct.limit - static_cast<int64_t>(cohort.fewestIterations) - cohort.index});
      const SweepResult& result = mover_.move(cohort, track, found, ratio, mostSteps);
      sweeps += result.steps;

      const int64_t perLane = (derivative_ ? 9 : 5) * (found.skip != nullptr ? 16 : 6);
      cost_ += result.steps * (static_cast<int64_t>(lanes.size) * perLane + kCostOfMove) +
               static_cast<int64_t>(result.leavers) * kCostOfMove;
      // Fill each leaver's place from the end.
      if (result.leavers == 0) continue;
      for (size_t n = result.leavers; n-- > 0;) {
        release(cohort, orbit, result.leaving[n]);
        copyLane(lanes, --lanes.size, lanes, result.leaving[n]);
      }
      pad(lanes);
    }
  }

  /// If a good share of the lanes could skip much further than the rest, sets the rest aside as a new cohort.
  void split(Cohort& cohort, const OrbitTrack& track, int64_t end) {
    const double logReach =
        std::floor(std::min(cohort.logLargest - 2, (cohort.logLargest + cohort.logSmallest) / 2));
    if (logReach < cohort.logSmallest + 1) return;
    const auto spanFor = [&](double logDelta) {
      return track.skips.find(cohort.index, end, logDelta, cohort.logLargestC).span;
    };
    if (spanFor(logReach) < std::max<int64_t>(32, 8 * spanFor(cohort.logLargest))) return;
    Lanes& lanes = *cohort.lanes;
    const double reach = std::exp2(2 * (logReach - static_cast<double>(cohort.exponent)));
    const auto canSkip = [&](size_t i) { return lanes.x[i] * lanes.x[i] + lanes.y[i] * lanes.y[i] < reach; };
    size_t skippers = 0;
    for (size_t i = 0; i < lanes.size; ++i) skippers += canSkip(i) ? 1 : 0;
    if (4 * skippers < lanes.size || skippers == lanes.size) return;

    Cohort rest{emptyLanes(), cohort.index,       cohort.exponent,         cohort.logLargest,
                logReach,     cohort.logLargestC, cohort.fewestIterations, cohort.smallSize};
    size_t kept = 0;
    for (size_t i = 0; i < lanes.size; ++i) {
      if (canSkip(i)) {
        copyLane(lanes, i, lanes, kept++);
      } else {
        copyLane(lanes, i, *rest.lanes, rest.lanes->size++);
      }
    }
    lanes.size = kept;
    cohort.logLargest = logReach;
    pad(lanes);
    pad(*rest.lanes);
    cohorts_.push_back(std::move(rest));
  }

  /// Hands the lane over to the direct kernel, or rebases it.
  void release(const Cohort& cohort, const Orbit& orbit, size_t i) {
    const Lanes& lanes = *cohort.lanes;
    const uint32_t point = lanes.point[i];
    const bool firstPass = iterations_[point] == 0;
    const double iterations = iterations_[point] += static_cast<double>(cohort.index);
    if (iterations > limit_) return;

    Scaled z{orbit.points[cohort.index].real() + lanes.x[i], orbit.points[cohort.index].imag() + lanes.y[i],
             0};
    std::complex<double> derivative(lanes.dx[i], lanes.dy[i]);
    if (cohort.exponent != 0) {
      const WideComplex sum =
          orbit.at(cohort.index) + WideComplex{{lanes.x[i], cohort.exponent}, {lanes.y[i], cohort.exponent}};
      z.exponent = mover_.exponentFor(
          static_cast<double>(std::max({sum.re.exponent(), sum.im.exponent(), cohort.exponent})));
      z.x = sum.re.toDouble(-z.exponent);
      z.y = sum.im.toDouble(-z.exponent);
      derivative *= powerOfTwo(cohort.exponent - z.exponent);
    }
    const double norm = z.x * z.x + z.y * z.y;
    const size_t phase = phases_ == 1 ? 0 : static_cast<size_t>(orbit.phase + cohort.index) % phases_;
    const Trail trail = trails_ ? Trail{lanes.stripes[i], lanes.trap[i]} : Trail();
    const bool farApart =
        cohort.exponent == 0 && lanes.x[i] * lanes.x[i] + lanes.y[i] * lanes.y[i] > handoverNorm_;
    if (farApart || (z.exponent == 0 && !(norm <= escapeNorm_)))
      return endings_[phase].add(point, iterations, {z.x, z.y}, derivative, trail);
    if (trails_) pointTrails_[point] = trail;
    if (firstPass) watches_[point] = {};
    if (watches_[point].sees(z, norm)) {
      out_.counts[point] = Samples::kInside;
    } else {
      rooms_[phase].add(point, z, derivative);
    }
  }

  const PerturbationJob& job_;
  const Points& points_;
  Samples& out_;
  const Cancel& cancel_;
  bool derivative_, trails_;
  std::complex<double> seed_, shift_;
  CohortMover mover_;
  std::span<DirectEnding> endings_;
  size_t phases_ = job_.direct.formula.phases();
  double limit_ = static_cast<double>(job_.direct.limit);
  double escapeNorm_ = job_.direct.formula.bailout * job_.direct.formula.bailout;
  double handoverNorm_ = handoverNormOf(job_);
  double logUnit_ = points_.unit.log2();
  std::vector<Cohort> cohorts_;
  int64_t cost_ =
      0;  ///< in hundredths of a nanosecond; whole, so that the sum is the same however the runs fall

  // Kept from batch to batch, since fresh memory costs more than the work on it.
  struct Scratch {
    std::vector<double> iterations;  ///< of each point, before the present pass
    std::vector<CycleWatch> watches;
    std::vector<Trail> trails;
    std::vector<WaitingRoom> rooms;  ///< by phase
    std::vector<std::unique_ptr<Lanes>> spareLanes;
  };
  static Scratch& scratch() {
    thread_local Scratch kept;
    return kept;
  }
  std::vector<double>& iterations_ = scratch().iterations;
  std::vector<CycleWatch>& watches_ = scratch().watches;
  std::vector<Trail>& pointTrails_ = scratch().trails;
  std::vector<WaitingRoom>& rooms_ = scratch().rooms;
  std::vector<std::unique_ptr<Lanes>>& spareLanes_ = scratch().spareLanes;
};

}  // namespace

void iterateByPerturbation(const PerturbationJob& job, const Points& points, Wanted wanted, Samples& out,
                           const Cancel& cancel) {
  out.reset(points.size(), wanted.channels);
  if (points.size() > 0) Perturbation(job, points, wanted, out, cancel).run();
}

}  // namespace mandelreel
