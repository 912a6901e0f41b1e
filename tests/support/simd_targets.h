#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace mandelreel::test {

/// Runs `body` once for each instruction set that both the build and this machine have.
template <class Body>
void forEachSimdTarget(const Body& body) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace mandelreel::test
