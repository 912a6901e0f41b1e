# The view of mandelbox.fract, with shadows and occlusion.
fractal: mandelbox
camera: {position: [15, -11, 8], fov: 53.13}
quality: {samples: 1}
video: {size: 720p}
