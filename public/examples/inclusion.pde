# group: First course / Steady states
# picture: contours
title Heat flows round an inclusion

x in [-1, 1]
y in [-1, 1]
param ratio = 10 in [0.01, 100] log
param radius = 0.45 in [0.2, 0.7]
let k = if(x^2 + y^2 < radius^2, ratio, 1)

div(k*grad(T)) = 0

T = 1 on left
T = 0 on right
dn(T) = 0 on top, bottom

note A round inclusion conducts `ratio` times as well as the plate. The temperature has a kink on its rim, which the mesh follows.
note Look at the contours. A good conductor pushes them out of itself; slide `ratio` below 1 and they crowd inside.
