# Exact solution, verified symbolically. The error and the centre value are those of the seven-point formula of
# the NAG document nag_pde_ell_mg on this mesh, computed independently. The strong direction is the harder one for
# the smoother: 13 cycles with x numbered first, 6 with y first.
title Diffusion a thousand times stronger along x
x in [0, 1]
y in [0, 1]
let S = exp(x)*sin(pi*y + 2*x)
let C = exp(x)*cos(pi*y + 2*x)

u_xx + 0.02*u_xy + 0.001*u_yy = 4*C - 3*S + 0.02*pi*(C - 2*S) - 0.001*pi^2*S
u = S on boundary
exact u = S

method fd adapt=off
mesh 128, 128
solver multigrid tol=1e-6

report centre = u(0.5, 0.5)

#> stats.iterations <= 16
#> errors.u.max = 2.4711e-5 within 3%
#> reports.centre = 0.8908262 within 1e-6
