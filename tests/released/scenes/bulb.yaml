fractal: mandelbulb
keyframes: [{time: 4, power: 4, camera: {orbit: 90, fov: 35}}]
