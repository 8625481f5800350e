# The example of the NAG manual for d03pe. Point values are its printed computed values, which an
# independent run of the box scheme repeats to 1e-4. The exact solution is verified symbolically.
title Two waves, speeds 3 and -1
x in [0, 1]
t in [0, 1]

u1_t + u1_x + u2_x = 0
u2_t + 4*u1_x + u2_x = 0

exact u1 = (exp(x + t) + exp(x - 3*t))/2 + (sin(x - 3*t) - sin(x + t))/4
exact u2 = exp(x - 3*t) - exp(x + t) + (sin(x + t) + sin(x - 3*t))/2
u1 = exp(x) at t = 0
u2 = sin(x) at t = 0
u1 = exact(u1) at x = 0
u2 = exact(u2) at x = 1

method keller adapt=off
mesh 40
stepper bdf tol=1e-8
output t = 0.2, 0.4, 0.6, 0.8
report first5 = u1(0.5, t)
report second1 = u2(0.1, t)
report second7 = u2(0.7, t)

#> method is keller
#> errors.u1.max at all < 1.5e-4
#> errors.u2.max at all < 4e-4
#> reports.first5 at 0.2 = 1.2733 within 1.5e-4
#> reports.second1 at 0.2 = -0.8352 within 1.5e-4
#> reports.second7 at 0.2 = -0.9128 within 1.5e-4
#> reports.first5 at 0.4 = 1.1212 within 1.5e-4
#> reports.second1 at 0.4 = -1.5216 within 1.5e-4
#> reports.second7 at 0.4 = -2.1917 within 1.5e-4
#> reports.first5 at 0.6 = 1.1747 within 1.5e-4
#> reports.second1 at 0.6 = -2.0047 within 1.5e-4
#> reports.second7 at 0.6 = -3.3002 within 1.5e-4
#> reports.first5 at 0.8 = 1.4320 within 1.5e-4
#> reports.second1 at 0.8 = -2.3403 within 1.5e-4
#> reports.second7 at 0.8 = -4.2960 within 1.5e-4
#> reports.first5 at 1 = 1.8828 within 1.5e-4
#> reports.second1 at 1 = -2.6229 within 1.5e-4
#> reports.second7 at 1 = -5.2505 within 1.5e-4
