# c travels along the edge of the Mandelbrot set, which the inset shows.
title: A walk along the edge
fractal: julia
c: [-0.8, 0.156]
zoom: 1.6
color: {palette: ember}
overlay: {inset: true}
quality: {samples: 8}
video: {size: 720p, fps: 30}
keyframes:
  - {time: 5, c: [-0.72, 0.28]}
  - {time: 10, c: [-0.55, 0.52]}
  - {time: 14, c: [-0.39, 0.61]}
  - {time: 19, c: [-0.2, 0.68]}
  - {time: 25, c: [0.1, 0.63]}
  - {time: 30, c: [0.36, 0.37], zoom: 1.45, ease: out}
