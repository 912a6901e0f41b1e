# A low pass round one bud of the power-8 bulb, then a dive into the buds on its buds, past the precision of floats.
# The target lies on the surface, and a keyed camera slows as it nears its target.
title: Mandelbulb fly-by
fractal: mandelbulb
camera: {position: [2.2, -2.4, 1.3], target: [0, 0, 0], orbit: -100, fov: 50}
fog: {density: 0.12}
keyframes:
  - time: 7
    camera:
      target: [0.65102292238, -0.85313486472, 0.24556814861]
      position: [1.0035, -1.2056, 0.478]
      orbit: -55
      roll: -10
  - {time: 14, camera: {position: [0.715109, -0.917221, 0.28783], orbit: 60, roll: 8}}
  - {time: 21, camera: {orbit: -30}}
  - time: 30
    camera: {position: [0.65102933094, -0.85314127328, 0.24557237479], orbit: 15, roll: 0}
    ease: out
    ease_time: 3
