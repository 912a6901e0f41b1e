# White drawing on blue, over a grid of rays and level lines.
color:
  palette: ["#0c3478", "#1860b0", "#0c3478", "#04143c"]
  inside: "#061838"
  layers:
    pen:
      source: distance
      curve: equalized
      shape: clamp
      palette: [[0, white], [0.15, "#d0e4f0"], [0.3, "#102030"], [0.5, black], [1, black]]
    thin_the_pen: {source: distance, shape: clamp, period: 7, palette: [white, black], blend: multiply}
    ground: {source: count, curve: auto, blend: screen}
    levels:
      source: fraction
      shape: triangle
      palette: [[0, "#4880b0"], [0.08, black], [1, black]]
      blend: screen
      soften: 10
    rays:
      source: angle
      period: 0.5
      shape: triangle
      palette: [[0, "#4880b0"], [0.08, black], [1, black]]
      blend: screen
      soften: 14
    contours:
      source: count
      curve: equalized
      period: 0.2
      shape: triangle
      palette: [[0, black], [0.9, black], [0.96, "#90c0e0"], [1, "#c0e0f8"]]
      blend: screen
