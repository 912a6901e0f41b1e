iterations: 200
video: {size: 64x36, fps: 4}
keyframes:
  - {time: 1.5, center: [-0.7, 0.3], zoom: 4}
  - {time: 3, center: [-0.6, 0.5], zoom: 16}
