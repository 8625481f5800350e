# Example 2 of the NAG document nag_pde_ell_mg, central differences: 10 cycles, root mean square
# error 7.92e-4, and -0.001, 0.168, 0.229 at the points below. The longer figures come from an independent solution of
# the same difference equations, which reproduces all of those. The exact solution is verified symbolically.
title Convection and diffusion, central differences
x in [0, 1]
y in [0, 1]

u_xx + u_yy + 50*(u_x + u_y) = -2*sin(x)*sin(y) + 50*sin(x + y)
dn(u) = -sin(y) on left
dn(u) = -sin(x) on bottom
u = sin(x)*sin(y) on right, top
exact u = sin(x)*sin(y)

method fd adapt=off convection=central
mesh 8, 8
solver multigrid tol=1e-6

report p1 = u(0, 0)
report p2 = u(0.25, 0.75)
report p3 = u(0.5, 0.5)

#> warns dominant|dominance|upwind
#> stats.iterations <= 12
#> reports.p1 = -0.001327 within 3e-6
#> reports.p2 = 0.168055 within 3e-6
#> reports.p3 = 0.228841 within 3e-6
#> errors.u.max = 1.8024e-3 within 0.5%
