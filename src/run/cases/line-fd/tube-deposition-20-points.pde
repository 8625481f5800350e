# Example 1 of the NAG manual on parabolic equations. The figures are its printed table.
# They are the Skeel-Berzins answer on this coarse mesh, read off with the scheme's own interpolant (linear in r^2),
# and not the true solution (0.002 away on the axis at t = 0.01). An independent run of the scheme agrees to 2e-4.
title Charged particles in a tube, 20 points
coordinates cylindrical
r in [0, 1]
t in [0, 1]
param alpha = 1

(r^2*u1_r)_r/r = 4*alpha*(u2 + r*u2_r)
(1 - r^2)*u2_t = (r*(u2_r - u1*u2))_r/r

u1 = 2*alpha*r at t = 0
u2 = 1 at t = 0
u1 = 0 at r = 0
u1 + r*u1_r = 0 at r = 1
u2 = 0 at r = 1

method fd adapt=off
mesh r = sin(pi*s/2) for 19
stepper bdf tol=1e-7
output t = 0.0001, 0.001, 0.01, 0.1
report field6 = u1(0.6, t)
report fieldwall = u1(1, t)
report axis = u2(0, t)
report density4 = u2(0.4, t)
report density8 = u2(0.8, t)

#> method is fd
#> reports.field6 at 0.0001 = 1.1988 within 3e-4
#> reports.fieldwall at 0.0001 = 1.8483 within 3e-4
#> reports.axis at 0.0001 = 0.9997 within 3e-4
#> reports.density8 at 0.0001 = 0.9988 within 3e-4
#> reports.field6 at 0.001 = 1.1940 within 3e-4
#> reports.fieldwall at 0.001 = 1.6735 within 3e-4
#> reports.axis at 0.001 = 0.9969 within 3e-4
#> reports.density4 at 0.001 = 0.9952 within 3e-4
#> reports.density8 at 0.001 = 0.9483 within 3e-4
#> reports.field6 at 0.01 = 1.1238 within 3e-4
#> reports.fieldwall at 0.01 = 1.2834 within 3e-4
#> reports.axis at 0.01 = 0.9627 within 3e-4
#> reports.density4 at 0.01 = 0.9495 within 3e-4
#> reports.density8 at 0.01 = 0.5545 within 3e-4
#> reports.field6 at 0.1 = 0.5011 within 3e-4
#> reports.fieldwall at 0.1 = 0.4749 within 3e-4
#> reports.axis at 0.1 = 0.5470 within 3e-4
#> reports.density4 at 0.1 = 0.4303 within 3e-4
#> reports.density8 at 0.1 = 0.1482 within 3e-4
#> reports.field6 at 1 = 0.0006 within 3e-4
#> reports.axis at 1 = 0.0007 within 3e-4
