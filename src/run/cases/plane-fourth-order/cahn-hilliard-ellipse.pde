# An elliptical drop rounds off (one quarter of it, by symmetry), in the scaling of Feng and Karakashian.
# Figures: an independent cosine spectral computation with a fourth-order exponential integrator, 48^2 modes with
# dt = 2e-5 against 72^2 with dt = 1e-5, agreeing to 2e-8 in mass, 2e-7 in energy and 1e-5 in point values.
# The energy starts at 0.80045; its bands do not overlap, so passing them means it falls. The mass must survive every
# change of mesh.
title Cahn-Hilliard: an ellipse relaxes
x in [0, 1]
y in [0, 1]
t in [0, 0.04]
param eps = 0.06 in [0.03, 0.1]

u_t + lap(eps*lap(u) - (u^3 - u)/eps) = 0

u = tanh(3*(1 - (x/0.65)^2 - (y/0.4)^2)) at t = 0
dn(u) = 0 on boundary
dn(lap(u)) = 0 on boundary

method dg
output t = 0.002, 0.01, 0.02
report mass = integral(u)
report energy = integral(eps/2*dot(grad(u), grad(u)) + (u^2 - 1)^2/(4*eps))
report tip = u(0.55, 0, t)
report flank = u(0, 0.45, t)

#> method is dg
#> reports.mass at 0.002 = -0.5914271 within 2e-6
#> reports.mass at 0.02 = -0.5914271 within 2e-6
#> reports.mass at 0.04 = -0.5914271 within 2e-6
#> reports.energy at 0.002 = 0.77133 within 2e-3
#> reports.energy at 0.01 = 0.75610 within 2e-3
#> reports.energy at 0.02 = 0.74694 within 2e-3
#> reports.energy at 0.04 = 0.73891 within 2e-3
#> reports.tip at 0.02 = 0.1111 within 0.02
#> reports.tip at 0.04 = -0.2671 within 0.02
#> reports.flank at 0.04 = -0.0028 within 0.02
