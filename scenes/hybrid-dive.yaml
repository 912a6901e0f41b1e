# Two steps of the Mandelbrot set to one of the Burning Ship: spirals that grow mirrored.
# It ends on a minibrot of period 1,662, from `mandelreel discover`.
title: A hybrid dive
steps: [mandelbrot, mandelbrot, burning_ship]
stretch: auto
color: {look: neon}
video: {size: 720p, fps: 30, duration: 120}
keyframes:
  - time: 118
    path: dive
    pace: auto
    ease: in-out
    ease_time: 3
    zoom: 1.44673e59
    rotation: -13.2
    center:
      - -0.820977859615612907061321545812269945663744053737831331907418202902885695265
      - -0.639083867040395444023418177977013997810919621742086360767224373499576389702
