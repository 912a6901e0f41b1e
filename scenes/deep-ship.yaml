# Deep in the Burning Ship, with its skew undone all the way. `--set stretch.factor=1` shows the smears that it would be.
# It ends on a small ship of period 889, from `mandelreel discover`.
title: The unskewed ship
fractal: burning_ship
stretch: auto
flip: true
center: [-0.4, -0.5]
color: {look: default}
video: {size: 720p, fps: 30, duration: 133}
keyframes:
  - time: 131
    path: dive
    pace: auto
    ease: in-out
    ease_time: 3
    zoom: 1.22186e68
    rotation: -51.3
    center:
      - 0.583859169669718797481799136425222056423024986605047053655204716373691931845576057702
      - -0.892975824539265827579356436553614383660991620757524388585380103501439987223265198795
