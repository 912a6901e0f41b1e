fractal: burning_ship
flip: true
iterations: 150
color: {mode: ramp, palette: ["#000020", "#ff8000", "#ffffff"]}
keyframes: [{time: 4, center: [-1.76, -0.03], zoom: 900, ease: in-out}]
