# group: Applications / Structures
title The biharmonic equation in a cube

x in [0, 1]
y in [0, 1]
z in [0, 1]
param height = 0.65 in [0.2, 0.8]
param spread = 0.3 in [0.15, 1]

lap(lap(u)) = 4000*exp(-((x - 0.4)^2 + (y - 0.5)^2 + (z - height)^2)/spread^2)

u = 0 on boundary
dn(u) = 0 on boundary

tol 5e-3
report largest = maximum(u)

note The method is the same in three variables as in two. Here $\Delta^2 u = f$ has a source off the centre, and $u$ and its slope vanish on all six faces.
note Move the slices to look inside: the solution leaves each face flat, unlike that of Poisson's equation. Try `lap(u) = 0` in place of `dn(u) = 0`.
