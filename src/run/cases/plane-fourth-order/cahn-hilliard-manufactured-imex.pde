# The implicit-explicit scheme (4.3) of Feng and Karakashian with its Hessian form. The paper has no
# experiments. The exact solution is checked by substitution. Its tangential derivative on the boundary is not zero, so a
# form that penalises the whole gradient there fails. The band comes from the same time scheme run with a cosine
# spectral method in space: the error at t = 0.2 is 7.3e-4 with the source taken at the step's end and 1.25e-3 with it
# taken at the middle (an independent degree 4 DG run gives 7.3e-4 too).
# The fully implicit scheme gives 1.9e-5 and 5.6e-4, which is below the band.
title Cahn-Hilliard, manufactured solution
x in [0, 1]
y in [0, 1]
t in [0, 0.2]
param eps = 0.25
let f(s) = s^3 - s

u_t + lap(eps*lap(u) - f(u)/eps) = exact(u_t + lap(eps*lap(u) - f(u)/eps))

u = 0.1 + 0.8*cos(pi*x)*cos(pi*y) at t = 0
dn(u) = 0 on boundary
dn(lap(u)) = 0 on boundary
exact u = 0.1 + 0.8*exp(-2*t)*cos(pi*x)*cos(pi*y)

method dg degree=4 form=hessian nonlinear=imex adapt=off
mesh 8, 8
stepper euler dt=0.002
output t = 0.1
report mass = integral(u)

#> method is dg
#> errors.u.l2 at all < 1.4e-3
#> errors.u.l2 at 0.2 > 6.3e-4
#> reports.mass at 0.2 = 0.1 within 1e-6
