# The M-matrix property (Lombardi, Pietra and Prieto, theorem 1) at a mesh Peclet number of 7e7, where plain
# exponentials overflow and the printed penalty on outflow edges underflows. Figures: the exact limit min(x/2, y),
# and the bounds 0 <= u <= 1/2 of the maximum principle. An independent implementation keeps its edge values in
# [0, 0.4998] and is within 5e-3 at both points, with either direction of the diagonals.
title No overshoot as diffusion vanishes
x in [0, 1]
y in [0, 1]
param eps = 1e-9 in [1e-12, 1] log

-eps*lap(u) + 2*u_x + u_y = 1
u = 0 on boundary

method fitted-dg adapt=off
mesh 32, 32
report upper = u(0.3, 0.7)
report lower = u(0.8, 0.15)
report lowest = minimum(u)
report highest = maximum(u)

#> method is fitted-dg
#> elements = 2048 within 0
#> dofs = 6144 within 0
#> reports.upper = 0.15 within 0.008
#> reports.lower = 0.15 within 0.008
#> reports.lowest > -1e-9
#> reports.highest in [0.48, 0.505]
