# Lombardi, Pietra and Prieto, test 3. The paper does not give eps for it; 1e-3 is our choice. Figures: continuous
# elements of degrees 3 and 4 on a graded mesh, which agree to 1e-4 at these points. The margins are those of a
# first-order scheme at this tolerance (about 4000 triangles).
title A sharp profile in a rotating flow
x in [-1, 1]
y in [0, 1]
param eps = 1e-3

let beta = [2*y*(1 - x^2), -2*x*(1 - y^2)]
-div(eps*grad(u) - beta*u) = 0
u = if(x <= 0, 1 + tanh(10*(2*x + 1)), 0) on bottom
u = 0 on left, right, top

method fitted-dg
tol 5e-2
report inner = u(0.01, 0.26)
report outside = u(0.01, 0.81)
report layer = u(-0.41, 0.31)
report total = integral(u)
report lowest = minimum(u)
report highest = maximum(u)

#> method is fitted-dg
#> reports.inner = 1.9995 within 0.25
#> reports.outside = 0 within 0.04
#> reports.layer = 1.0227 within 0.08
#> reports.total = 0.81735 within 0.012
#> reports.lowest > -0.1
#> reports.highest < 2.3
#> elements < 20000
