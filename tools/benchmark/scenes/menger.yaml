# The view of menger.fract, with shadows and occlusion.
fractal: menger
camera: {position: [2.6, -1.9, 1.4], fov: 53.13}
quality: {samples: 1}
video: {size: 720p}
