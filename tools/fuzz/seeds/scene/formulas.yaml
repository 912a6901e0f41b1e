fractal: julia
c: ["=0.7*cos(pi*t/duration)", 0.156]
zoom: =2+sin(t)
rotation: "=t>1 ? 90*bass : min(t, 2)^2"
color:
  palette: {cosine: {a: 0.5, b: 0.5, c: 1, d: [0, 1, 2]}}
video: {fps: 10, audio: {file: a.wav, offset: -1}, options: {tune: film}}
keyframes: [{time: 5, center: [1, 1], power: 3.5}]
