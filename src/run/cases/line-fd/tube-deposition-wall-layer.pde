# Problem 2 of Dew and Walsh on its elliptic mesh (e = 0.9), with twice the points of its Table V.
# Converged figures: Chebyshev elements of degree 8 and 12 agree to 1e-6. The table's finest column has 1.7974, 0.9773,
# 1.8721, 0.6839 at t = 0.0001 and 1.7264, 0.3381 at t = 0.001. The start contradicts the wall condition on purpose.
title Charged particles in a tube: the layer at the wall
coordinates cylindrical
r in [0, 1]
t in [0, 0.01]
param alpha = 1

(r^2*u1_r)_r/r = 4*alpha*(u2 + r*u2_r)
(1 - r^2)*u2_t = (r*(u2_r - u1*u2))_r/r

u1 = 2*alpha*r at t = 0
u2 = 1 at t = 0
u1 = 0 at r = 0
u1 + r*u1_r = 0 at r = 1
u2 = 0 at r = 1

method fd adapt=off
mesh r = sin(pi*s/2)/sqrt(1 - 0.81*cos(pi*s/2)^2) for 159
stepper bdf tol=1e-7
output t = 0.0001, 0.001
report field90 = u1(0.9, t)
report density90 = u2(0.9, t)
report field95 = u1(0.95, t)
report density95 = u2(0.95, t)

#> method is fd
#> reports.field90 at 0.0001 = 1.797638 within 2.5e-4
#> reports.density90 at 0.0001 = 0.977556 within 2.5e-4
#> reports.field95 at 0.0001 = 1.872434 within 2.5e-4
#> reports.density95 at 0.0001 = 0.684052 within 2.5e-4
#> reports.field90 at 0.001 = 1.721854 within 2.5e-4
#> reports.density90 at 0.001 = 0.636627 within 2.5e-4
#> reports.field95 at 0.001 = 1.726909 within 2.5e-4
#> reports.density95 at 0.001 = 0.338124 within 2.5e-4
#> reports.field90 at 0.01 = 1.365910 within 2.5e-4
#> reports.density90 at 0.01 = 0.290292 within 2.5e-4
#> reports.field95 at 0.01 = 1.336541 within 2.5e-4
#> reports.density95 at 0.01 = 0.146899 within 2.5e-4
