fractal: mandelbulb
quality: {samples: 16}
video: {size: 48x28, fps: 10}
keyframes: [{time: 2, camera: {orbit: 40}}]
