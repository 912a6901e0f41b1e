# Glowing filaments in the dark.
color:
  palette: ["#ff2090", "#ff8030", "#ff2090", "#300880", "#10c0ff", "#20ffc0", "#10c0ff", "#300880"]
  layers:
    base: {source: count, curve: auto}
    glow:
      source: distance
      curve: equalized
      shape: clamp
      palette: [[0, "#f0f0f0"], [0.08, "#989898"], [0.2, "#606060"], [0.45, "#202024"], [1, "#020206"]]
      blend: hard_light
