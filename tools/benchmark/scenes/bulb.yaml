# The view of bulb.fract, with shadows and occlusion.
fractal: mandelbulb
camera: {position: [2.1, -2.1, 1.5], fov: 53.13}
quality: {samples: 1}
video: {size: 720p}
