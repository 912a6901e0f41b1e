#pragma once

#include <list>
#include <memory>
#include <mutex>

#include "escape/orbit.h"
#include "escape/skip_table.h"

namespace mandelreel {

/// An orbit with its skips.
struct OrbitTrack {
  OrbitTrack(std::shared_ptr<const Orbit> points, const Formula& formula);

  std::shared_ptr<const Orbit> orbit;
  SkipTable skips;
  /// Where the orbit first crawls through a gap so narrow that doubles could not tell the points there apart.
  int64_t firstSqueeze;
};

/// What perturbation needs about one place. Points start on `first`, and are rebased onto `critical`, the
/// orbit of 0. The two are the same unless the formula is a Julia set's.
struct Reference {
  DecimalComplex center;
  std::shared_ptr<const OrbitTrack> first, critical;
};

/// Keeps the references last used, so that frames and threads share them. Safe on any thread.
class OrbitCache {
 public:
  /// A reference at `center` that is good for views down to `radius`, and for `limit` iterations.
  /// What points make of it does not depend on what was asked for before.
  Reference get(const Formula& formula, const DecimalComplex& center, Wide radius, int64_t limit,
                const WorkContext& context);

 private:
  struct Entry;
  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;  // the last used first
};

}  // namespace mandelreel
