# Solution u1 of Georgoulis and Virtanen with their discretisation: quadratics on
# triangles, both penalties 20, implicit Euler. The paper prints no table, so the band below comes from an independent
# implementation of its formulas (18), (19), (32) on 512 right triangles, with h = sqrt(area). The error at t = 0.5 is
# 0.111 with every diagonal rising and 0.136 with every diagonal falling, whether f is sampled or averaged in time.
# The exact solution is checked by substitution against the equation and all conditions.
title Fourth-order diffusion of a bump, fixed mesh
x in [0, 1]
y in [0, 1]
t in [0, 0.5]

u_t + lap(lap(u)) = exact(u_t + lap(lap(u)))

u = 0 at t = 0
u = 0 on boundary
dn(u) = 0 on boundary
exact u = 100*sin(pi*t)*sin(pi*x)^2*sin(pi*y)^2*exp(-10*(x^2 + y^2))

method dg degree=2 cells=triangles sigma0=20 xi0=20 adapt=off
mesh 16, 16
stepper euler dt=0.01

#> method is dg
#> dofs <= 3072
#> errors.u.l2 < 0.14
#> errors.u.l2 > 0.1
