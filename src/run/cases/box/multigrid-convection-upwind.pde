# Example 2 of the NAG document nag_pde_ell_mg, upwind differences: 4 cycles, root mean square
# error 1.05e-2, and -0.005, 0.160, 0.316 at the points below. The longer figures come from an independent solution of
# the same difference equations, which reproduces all of those. The exact solution is verified symbolically.
title Convection and diffusion, upwind differences
x in [0, 1]
y in [0, 1]

u_xx + u_yy + 50*(u_x + u_y) = -2*sin(x)*sin(y) + 50*sin(x + y)
dn(u) = -sin(y) on left
dn(u) = -sin(x) on bottom
u = sin(x)*sin(y) on right, top
exact u = sin(x)*sin(y)

method fd adapt=off convection=upwind
mesh 8, 8
solver multigrid tol=1e-6

report p1 = u(0, 0.75)
report p2 = u(0.25, 0.75)
report p3 = u(0.5, 0.75)

#> stats.iterations <= 5
#> reports.p1 = -0.004767 within 3e-6
#> reports.p2 = 0.160030 within 3e-6
#> reports.p3 = 0.315711 within 3e-6
#> errors.u.max = 1.7235e-2 within 0.5%
