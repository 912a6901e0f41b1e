# The formula moves, so every frame is computed by itself.
fractal: julia
zoom: 1.6
iterations: 300
keyframes:
  - {time: 5, c: [-0.7, 0.27015]}
  - {time: 10, c: [-0.4, 0.6]}
