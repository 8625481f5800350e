# Lubo and Duressa, Example 6.1, N = 10, m = 40. The paper calls it stable, but it breaks the paper's own
# criterion and grows like exp(0.3748*t). The figures are those of the scheme on this grid, computed independently
# from its scalar recurrence. The equation itself has 1.63212, 2.39315 and 10.6479 at these times.
title Delayed feedback that outgrows diffusion
x in [0, pi]
t in [0, 6]
param a1 = 1 in [0.1, 4]
param a2 = 2 in [-4, 4]

u_t = a1*u_xx + a2*u(x, t - 1)

u = sin(x) for t <= 0
u = 0 on boundary

method fem adapt=off
stepper crank-nicolson dt=0.025
mesh 10
output t = 1, 2
report mid = u(pi/2, t)

#> method is fem
#> warns unstable|grow
#> reports.mid at 1 = 1.62477 within 5e-4
#> reports.mid at 2 = 2.37417 within 1e-3
#> reports.mid at 6 = 10.4180 within 5e-3
