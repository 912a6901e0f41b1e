#pragma once

#include <span>

#include "escape/wide_matrix.h"
#include "formula/formula.h"

namespace mandelreel {

/// The part of z that each `abs` of a step acts on, in their order. One that follows a power is a difference
/// of products, which the rounded z could not give exactly.
using Creases = std::span<const Wide>;

/// A step, to first order about a point.
struct LinearStep {
  WideComplex image;  ///< of the point, before c is added
  WideMatrix rate;
  double logToCrease = 1e18;  ///< log₂ of a distance within which no `abs` changes its sign
};

/// Without `creases`, their signs are taken from the rounded z.
LinearStep linearise(const FormulaStep& step, const WideComplex& z, Creases creases = {});

/// step(z + δ) − step(z), without the cancellation: |X + x| − |X| by cases, and products expanded. For whole
/// powers.
WideComplex perturbStep(const FormulaStep& step, WideComplex z, Creases creases, WideComplex delta);

}  // namespace mandelreel
