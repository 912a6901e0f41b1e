# Pen and a thin wash on cream paper.
color:
  palette: ["#f8f0dc", "#f8f0dc", "#e0ac80", "#f8f0dc", "#f8f0dc", "#88a8b8"]
  inside: "#14121c"
  layers:
    pen:
      source: distance
      curve: equalized
      shape: clamp
      palette: [[0, "#08060c"], [0.2, "#1c1828"], [0.42, "#d8d0c8"], [0.6, white], [1, white]]
    thin_the_pen: {source: distance, shape: clamp, period: 5, palette: [black, white], blend: screen}
    paper: {source: count, curve: auto, blend: multiply}
    wash:
      source: stripes
      shape: clamp
      palette: [[0, "#8c8ca0"], [0.35, "#dcd8dc"], [0.6, white], [1, white]]
      blend: multiply
      opacity: 0.7
      soften: 0.8
