# Embossed and polished metal, which mirrors the lamps around it.
color:
  palette: ["#e8a838", "#f8c850", "#fce8b0", "#f0b850", "#c86830", "#582810", "#a86820"]
  layers:
    base: {source: count, curve: auto}
    lamps:
      source: direction
      palette: [[0, "#fff8e8"], [0.04, "#a09888"], [0.13, "#686058"], [0.2, "#281c14"], [0.27, "#787068"],
                [0.33, "#382820"], [0.5, "#140c0c"], [0.6, "#584840"], [0.66, "#1c1410"], [0.8, "#585048"],
                [0.86, "#989080"], [0.9, "#706860"], [0.96, "#a09888"]]
      blend: hard_light
      soften: 0.08
    brushing:
      source: fraction
      period: 0.25
      shape: sine
      palette: ["#747474", "#8c8c8c"]
      blend: overlay
      soften: 16
