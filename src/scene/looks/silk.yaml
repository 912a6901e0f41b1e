# Combed threads of shot silk.
color:
  palette: ["#a01848", "#e0583c", "#f0b050", "#48a898", "#2860b0", "#68309c"]
  layers:
    base: {source: count, curve: auto}
    threads:
      source: stripes
      shape: clamp
      palette: [[0, "#0c0814"], [0.45, "#585460"], [0.75, "#908c88"], [1, "#ece4d8"]]
      blend: hard_light
      soften: 0.8
    folds:
      source: slope
      shape: clamp
      palette: ["#404048", "#b0b0a8"]
      blend: overlay
      opacity: 0.7
      soften: 0.15
