iterations: 200
video: {size: 64x36, fps: 2, codec: prores, options: {profile: hq, pix_fmt: yuv444p10le}}
keyframes: [{time: 2, zoom: 2}]
