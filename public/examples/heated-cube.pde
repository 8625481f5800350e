# group: First course / Steady states
title A heated cube

x in [0, 1]
y in [0, 1]
z in [0, 1]
param h = 2 in [0, 20]
param height = 0.6 in [0.2, 0.8]

-lap(u) = 40*exp(-15*((x - 0.4)^2 + (y - 0.5)^2 + (z - height)^2))

u = 0 at z = 0
dn(u) + h*u = 0 on boundary

method fd
report hottest = maximum(u)

note A source inside a block that stands on a cold floor and loses heat to the air. Move the slices to look inside.
