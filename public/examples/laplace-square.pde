# group: First course / Steady states
# picture: contours
title Laplace's equation in a square

x in [0, 1]
y in [0, 1]
param n = 1 in [1, 6] step 1

lap(u) = 0

u = 0 on boundary
u = sin(n*pi*x) on top
exact u = sin(n*pi*x)*sinh(n*pi*y)/sinh(n*pi)

note One side is held at a sine and the others at zero. The extremes lie on the boundary, as the maximum principle says.
note Raise $n$: a ripple of $n$ half waves reaches only about $1/(n\pi)$ into the plate.
