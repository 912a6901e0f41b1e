#include "escape/orbit.h"

#include <fmt/format.h>

#include <atomic>
#include <chrono>
#include <cstring>

#include "core/memory.h"
#include "escape/walker.h"

namespace mandelreel {
namespace {

/// The orbit is complete when 0 is within 2 to the power of this many radii, which covers a frame's corners.
constexpr double kLogCoveringRadii = 2;
/// The orbit of 0 shrinks distances this much only on its way into an attracting cycle.
constexpr double kLogCycleContraction = -40;
/// No δ in doubles could follow the narrow direction of a disc that has grown this long.
constexpr double kLogLongestDisc = 64;
/// A point, its share of the skip table, and the copy made while the array grows.
constexpr size_t kBytesPerStep = 56;

/// The last point is saved as two decimals, or after this as a DigitOrbit's digits.
constexpr char kDigitsMark = 'D';

template <class T>
void append(std::string& bytes, const T* values, size_t count = 1) {
  bytes.append(reinterpret_cast<const char*>(values), count * sizeof(T));
}

template <class T>
void extract(std::string_view& bytes, T* values, size_t count = 1) {
  if (bytes.size() / sizeof(T) < count) throw Error("a saved reference orbit is cut short");
  std::memcpy(static_cast<void*>(values), bytes.data(), count * sizeof(T));
  bytes.remove_prefix(count * sizeof(T));
}

/// Counts the orbits that are being computed side by side. Of a hybrid's, usually all but one soon end, and
/// leave their cores to that one.
struct OrbitAtWork {
  OrbitAtWork() { ++count; }
  OrbitAtWork(const OrbitAtWork&) = delete;
  OrbitAtWork& operator=(const OrbitAtWork&) = delete;
  ~OrbitAtWork() { --count; }

  static inline std::atomic<size_t> count = 0;
};

bool isTiny(Wide part) { return !part.isZero() && abs(part).toDouble() < 2 * Orbit::kTiny; }

}  // namespace

WideComplex Orbit::at(int64_t index) const {
  const std::complex<double> z = points[index];
  if (!tinyPoints.empty() && std::min(std::abs(z.real()), std::abs(z.imag())) < kTiny) {
    if (const auto found = tinyPoints.find(index); found != tinyPoints.end()) return found->second;
  }
  return {z.real(), z.imag()};
}

Creases creasesOf(const Orbit& orbit, int64_t index, Fold fold, std::array<Wide, 2>& room) {
  if (!fold.creases()) return orbit.creasesAt(index);
  const WideComplex z = orbit.at(index);
  room = {fold.re == Fold::Positive ? z.re : z.im, z.im};
  return room;
}

struct OrbitBuilder::State {
  State(const OrbitRequest& wanted, size_t memory) : walker(wanted), memoryLimit(memory) {
    orbit->phase = request.phase;
    for (const FormulaStep& step : request.formula.steps)
      orbit->creasesPerStep =
          std::max<size_t>(orbit->creasesPerStep, std::ranges::count_if(step.ops, &Op::isAbs));
    walker.preferDigits();
    push();
  }

  void push() {
    const WideComplex& z = walker.rounded;
    if (isTiny(z.re) || isTiny(z.im)) orbit->tinyPoints[orbit->last() + 1] = z;
    orbit->points.push_back(narrowed(z));
  }

  bool shouldEnd() const {
    if (request.critical && walker.steps == 0) return false;
    const Wide norm = walker.rounded.norm();
    const double logWidth = walker.logWidth();
    const double logSize =
        (static_cast<double>(norm.exponent()) + roughLog2(std::max(norm.mantissa(), 1.0))) / 2;
    return (walker.steps > 0 && norm > escapeNorm) || logSize < logWidth + kLogCoveringRadii ||
           walker.disc.logSize() > kLogLongestDisc ||
           (request.critical && walker.growth.logSize() < kLogCycleContraction) ||
           (request.formula.julia && walker.disc.logSize() < logNarrowestDisc(request));
  }

  void step() {
    complete = shouldEnd();
    if (complete) return;
    walker.step();
    push();
    if (orbit->creasesPerStep == 0) return;
    orbit->creases.insert(orbit->creases.end(), walker.creases().begin(), walker.creases().end());
    orbit->creases.resize(orbit->last() * orbit->creasesPerStep);
  }

  void checkMemory(int64_t steps) {
    if (memoryLimit == 0) memoryLimit = usableMemory();
    const size_t needed = orbit->points.size() * kBytesPerStep + orbit->tinyPoints.size() * 96 +
                          2 * orbit->creases.size() * sizeof(Wide);
    if (needed < memoryLimit / 4 * 3) return;
    throw Error(
        fmt::format("the reference orbit is still going after {} steps; all {} would take {:.2f} GB, and "
                    "there are {:.2f} GB. "
                    "Lower `iterations`, or put the centre on a minibrot with `mandelreel find`",
                    orbit->last(), steps, static_cast<double>(steps) * kBytesPerStep / 1e9,
                    static_cast<double>(memoryLimit) / 1e9));
  }

  /// z^power + c is saved as release 0.1.0 saved it, so that its work folders keep their orbits.
  bool hasFirstFormat() const { return request.formula.isPlain() && request.formula.isConformal(); }

  std::string storeKey() const {
    const Formula& formula = request.formula;
    const std::string kind = hasFirstFormat() ? fmt::format("1 0 {}", formula.power)
                                              : fmt::format("2 {} {}", formula.identity(), request.phase);
    return fmt::format("orbit {} {} {} {} {} {} {} {:a} {}", kind, formula.julia, request.critical,
                       request.start.re.toString(), request.start.im.toString(), request.c.re.toString(),
                       request.c.im.toString(), request.radius.mantissa(), request.radius.exponent());
  }

  /// What follows the three sizes in a saved orbit.
  struct Head {
    WideComplex disc;  ///< its first column
    Wide contraction;  ///< the square of the growth
    int64_t unused = 0, complete = 0;
  };

  std::string save() const {
    std::string bytes;
    const std::array<int64_t, 3> sizes{orbit->last() + 1, static_cast<int64_t>(orbit->tinyPoints.size()),
                                       walker.z.bits()};
    const Head head{
        walker.disc({1, 0}), {walker.growth.squaredSize(), 2 * walker.growth.exponent}, 0, complete ? 1 : 0};
    bytes.reserve(orbit->points.size() * sizeof(orbit->points[0]) + orbit->creases.size() * sizeof(Wide) +
                  (1 << 20));
    append(bytes, &sizes);
    append(bytes, &head);
    append(bytes, orbit->points.data(), orbit->points.size());
    for (const auto& [index, point] : orbit->tinyPoints) {
      append(bytes, &index);
      append(bytes, &point);
    }
    if (!hasFirstFormat()) {
      append(bytes, &walker.disc);
      append(bytes, &walker.growth);
      append(bytes, orbit->creases.data(), orbit->creases.size());
    }
    if (walker.digits) return std::move(bytes) + kDigitsMark + walker.digits->save();
    const DecimalComplex z = walker.z.toDecimal();
    return std::move(bytes) + z.re.toString() + " " + z.im.toString();
  }

  void restore(std::string_view bytes) {
    std::array<int64_t, 3> sizes{};
    Head head;
    extract(bytes, &sizes);
    extract(bytes, &head);
    orbit->points.resize(sizes[0]);
    extract(bytes, orbit->points.data(), orbit->points.size());
    for (int64_t i = 0, index = 0; i < sizes[1]; ++i) {
      extract(bytes, &index);
      extract(bytes, &orbit->tinyPoints[index]);
    }
    const int64_t exponent = std::max(exponentOf(head.disc), WideMatrix().exponent);
    walker.disc = WideMatrix{Matrix2::times(narrowed(head.disc, -exponent)), exponent}.normalized();
    walker.growth = WideMatrix::identity(sqrt(head.contraction));
    if (!hasFirstFormat()) {
      extract(bytes, &walker.disc);
      extract(bytes, &walker.growth);
      orbit->creases.resize(orbit->last() * orbit->creasesPerStep);
      if (!orbit->creases.empty()) extract(bytes, orbit->creases.data(), orbit->creases.size());
    }
    walker.z.roundTo(sizes[2]);
    if (bytes.starts_with(kDigitsMark)) {
      walker.restoreDigits(bytes.substr(1));
    } else {
      const size_t space = bytes.find(' ');
      const DecimalComplex z{Decimal::parse(bytes.substr(0, space)).value(),
                             Decimal::parse(bytes.substr(space + 1)).value()};
      walker.z.set(BigComplex(z, sizes[2]));
      walker.rounded = walker.z.toWide();
      walker.digits.reset();
      walker.preferDigits();
    }
    walker.steps = orbit->last();
    complete = head.complete != 0;
  }

  Walker walker;
  const OrbitRequest& request = walker.request;
  size_t memoryLimit;
  /// Past 4, and past 2|c|, an orbit of any whole power is on its way out.
  Wide escapeNorm = std::max(Wide(16), request.c.toWide().norm() * 4);
  bool complete = false;
  std::shared_ptr<Orbit> orbit = std::make_shared<Orbit>();
};

OrbitBuilder::OrbitBuilder(const OrbitRequest& request, size_t memoryLimit)
    : state_(std::make_unique<State>(request, memoryLimit)) {}
OrbitBuilder::~OrbitBuilder() = default;

bool OrbitBuilder::complete() const { return state_->complete; }

std::shared_ptr<const Orbit> OrbitBuilder::extendTo(int64_t steps, const WorkContext& context) {
  State& s = *state_;
  const auto done = [&] { return complete() || s.orbit->last() >= steps; };
  if (done()) return s.orbit;
  if (s.orbit.use_count() > 1)
    s.orbit = std::make_shared<Orbit>(*s.orbit);  // others still read the shorter one
  for (BlobStore* store : {context.store, context.cache}) {
    if (store == nullptr || s.orbit->last() > 0) continue;
    if (const auto saved = store->load(s.storeKey())) s.restore(*saved);
  }

  using Clock = std::chrono::steady_clock;
  const auto since = [](Clock::time_point then) {
    return std::chrono::duration<double>(Clock::now() - then).count();
  };
  const auto started = Clock::now();
  auto reported = started;
  auto saved = started;
  const auto save = [&] {
    constexpr double kWorthCaching = 0.02;  // seconds; reading a file back takes a fraction of that
    // The work folder waits for the disk, so it takes only what would be missed.
    if (context.store != nullptr && since(started) > saveInterval / 10)
      context.store->save(s.storeKey(), s.save());
    if (context.cache != nullptr && since(started) > kWorthCaching)
      context.cache->save(s.storeKey(), s.save());
    saved = Clock::now();
  };
  const int64_t stepsBetweenLooks = std::clamp<int64_t>((1 << 22) / s.walker.mostBits(), 1, 4096);
  const OrbitAtWork counted;
  while (!done()) {
    s.walker.fitThreads(OrbitAtWork::count);
    for (int64_t i = 0; i < stepsBetweenLooks && !done(); ++i) s.step();
    if (s.orbit->last() >= 4096) s.checkMemory(steps);
    if (context.cancel->requested() || done()) {
      save();
      context.cancel->check();
    } else if (since(saved) > saveInterval) {
      save();
    }
    if (since(reported) > 0.5) {
      context.status(
          fmt::format("reference orbit: {} steps, now at {} bits", s.orbit->last(), s.walker.z.bits()));
      reported = Clock::now();
    }
  }
  return s.orbit;
}

}  // namespace mandelreel
