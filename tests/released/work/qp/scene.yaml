iterations: 200
video: {size: 64x36, fps: 4, options: {qp: 12}}
keyframes: [{time: 2, zoom: 2}]
