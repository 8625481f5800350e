# Lombardi, Pietra and Prieto, test 2. Figures: the exact solution for a step on the edge of a half plane (a Bessel
# integral, by quadrature), from which this one differs only at the point where the layer leaves. `profile` is that
# solution to 1e-2. The scheme smears the layer widely, hence the loose tolerance: an independent
# implementation has `miss` = 0.18 with 3329 triangles. An estimate that is too hopeful stops early and fails on `miss`.
title A boundary step carried across the square
x in [-1, 1]
y in [-1, 1]
param eps = 1e-4

let beta = [1, 1]
-div(eps*grad(u) - beta*u) = 0
u = 0 on boundary
u = 1 on boundary where y > x + 2/3

method fitted-dg
tol 7e-2
let profile = 0.5*erfc((x + 2/3 - y)/(2*sqrt(eps*max(x + y + 4/3, 1e-9))))
report miss = sqrt(integral((u - profile)^2))
report above = u(-0.6, 0.7)
report below = u(0.3, -0.2)
report inside = u(-0.5, 1/6)
report lowest = minimum(u)
report highest = maximum(u)

#> method is fitted-dg
#> reports.miss < 0.22
#> reports.above = 1 within 0.03
#> reports.below = 0 within 0.01
#> reports.inside = 0.503 within 0.08
#> reports.lowest > -0.1
#> reports.highest < 1.1
#> elements < 20000
