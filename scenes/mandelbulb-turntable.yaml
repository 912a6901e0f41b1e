# The power-8 bulb turns once, in a seamless loop.
title: Mandelbulb
fractal: mandelbulb
color: {palette: ember}
video: {size: 1080x1080, loop: true}
keyframes:
  - {time: 18, camera: {orbit: 360}}
