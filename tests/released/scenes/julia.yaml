fractal: julia
c: ["=0.7885 * cos(t + 2)", "=0.7885 * sin(t + 2)"]
zoom: 1.4
color: {mode: distance, inside: "#203040"}
video: {duration: 2}
