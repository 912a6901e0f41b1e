center: [0, 1]
iterations: 2000
color: {palette: glacier, period: 40}
keyframes: [{time: 4, zoom: 1e60}]
