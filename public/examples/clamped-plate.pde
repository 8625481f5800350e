# group: Applications / Structures
# picture: contours
title A clamped plate

x in [0, 1]
y in [0, 1]
param q = 1000 in [0, 2000]
param weight = 300 in [0, 1000]
param a = 0.3 in [0.15, 0.85]
param b = 0.65 in [0.15, 0.85]

lap(lap(w)) = q + weight*exp(-((x - a)^2 + (y - b)^2)/0.004)/(0.004*pi)

w = 0 on boundary
dn(w) = 0 on boundary

report centre = w(0.5, 0.5)
report deepest = maximum(w)

note A square plate with built-in edges carries an even load and a weight that you can move. The deflection obeys $\Delta^2 w = q$.
note The mesh gathers under the weight and along the edges, where the plate bends most. With `weight = 0` the centre sinks by the classical $0.001265\,q$.
note Try `lap(w) = 0` in place of `dn(w) = 0`: a plate that only rests on its edges sinks three times as far.
