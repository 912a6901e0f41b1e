# Through spirals that double, and double again.
# It ends on a minibrot of period 4,520, from `mandelreel find`.
title: Dive to 1e100
center: [-0.6, 0]
zoom: 1.2
color: {palette: ember}
quality: {shutter: 0.5}
video: {size: 720p, fps: 60, duration: 152}
keyframes:
  - time: 150
    ease: in-out
    ease_time: 3
    zoom: 1.83248e98
    rotation: 443
    center:
      - -0.1607010434394010498174421591225091818253095281506426215127866260323650379672203017986393373914872
        02739994794554728
      - 1.03756701679230891679122488741323545398244453986724323674862102846492184117494720659608628652356326
        6838852056987177
