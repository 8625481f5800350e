# Problem 6 of Wang's thesis: four equations, Robin inflow conditions, an ignition front near t = 9.5.
# Figures: Fortran BACOLI, degrees 8 and 9 at tol 1e-11 and degree 10 at tol 1e-12, which agree to 3e-8.
# The ignition magnifies earlier errors: at t = 18 BACOLI is off by 100 to 1400 times its tolerance.
# The late bounds allow for that; the bounds at t = 6 are tighter. The step limit is for a single pass, hence `verify off`.
title Catalytic surface reaction
x in [0, 1]
t in [0, 18]
param A1 = 30
param A2 = 30
param D1 = 1.5
param D2 = 1.2
param R = 1000
param r = 0.96
param n = 1
param Pe1 = 100
param Pe2 = 100
let free = 1 - u3 - u4

u1_t = -u1_x + n*(D1*u3 - A1*u1*free) + u1_xx/Pe1
u2_t = -u2_x + n*(D2*u4 - A2*u2*free) + u2_xx/Pe1
u3_t = A1*u1*free - D1*u3 - R*u3*u4*free^2 + u3_xx/Pe2
u4_t = A2*u2*free - D2*u4 - R*u3*u4*free^2 + u4_xx/Pe2

u1 = 2 - r at t = 0
u2 = r at t = 0
u3 = 0 at t = 0
u4 = 0 at t = 0

u1_x/Pe1 = -(2 - r - u1) at x = 0
u2_x/Pe1 = -(r - u2) at x = 0
u1_x = 0 at x = 1
u2_x = 0 at x = 1
u3_x = 0 on boundary
u4_x = 0 on boundary

tol 1e-8
verify off
output t = 6, 9.5
report inlet = u1(0, t)
report cover = u3(0.5, t)
report total1 = integral(u1)
report total4 = integral(u4)

#> method is bspline
#> reports.inlet at 6 = 0.9998114 within 2e-6
#> reports.cover at 6 = 0.5535575 within 1e-6
#> reports.total1 at 6 = 0.1702337 within 2e-6
#> reports.total1 at 9.5 = 0.278653 within 1e-4
#> reports.total4 at 9.5 = 0.047673 within 5e-5
#> reports.inlet at 18 = 1.000343 within 2e-5
#> reports.cover at 18 = 0.515691 within 1e-4
#> reports.total1 at 18 = 0.167646 within 2e-5
#> stats.steps <= 10000
