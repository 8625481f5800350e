# group: Numerical lessons
title Where to put twelve cells

x in [0, 1]
param p = 3 in [1, 5]
let w = 0.04

w^2*u'' = u

u = exact(u) on boundary
exact u = exp(-x/w)

method fem adapt=off
mesh x = s^p for 12
tol 5e-2
report error = sqrt(integral((u - exact(u))^2))
study sweep p

note The same twelve linear elements, crowded at the layer by the map $s^p$. The study shows the error against $p$: equal cells, $p = 1$, are far from the best.
note Press **Draw** and move the points yourself. Can you beat the map?
