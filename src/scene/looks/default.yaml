# Slow colour under embossed light. Shows shape at any depth, and never strobes.
color:
  palette: ember
  layers:
    base: {source: count, curve: auto}
    light: {source: slope, shape: clamp, palette: [black, white], blend: overlay, opacity: 0.8}
