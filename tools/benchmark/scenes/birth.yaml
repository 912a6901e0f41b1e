# The first release's birth, kept here so that both builds draw the same scene.
title: Birth of the Mandelbulb
fractal: mandelbulb
power: 1.4
style: volume
inside_out: true
camera: {position: [0, 0, 0], target: [1, 0, 0], projection: equirect}
background: {top: "#0c1020", bottom: "#040408"}
quality: {samples: 1}
video: {size: 2048x1024, fps: 30}
keyframes:
  - {time: 10, power: 2.8}
  - {time: 20, power: 6}
