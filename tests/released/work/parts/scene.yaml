iterations: 200
video: {size: 64x36, fps: 6}
keyframes: [{time: 3, center: [-0.1, 0.9], zoom: 6}]
