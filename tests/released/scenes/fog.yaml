fractal: juliabulb
style: volume
video: {duration: 2}
