# Cangiani, Georgoulis, Giani and Metcalfe, section 7.2, last test, with the lost bracket of the initial value restored.
# Figures: the solution that is exact in space and implicit Euler in time, in the whole plane (the walls are too far
# to matter), by quadrature; a Fourier sum agrees to 13 digits at t = 1. The step flattens the hill: the equation's
# own peak at t = 1 is 0.926, so the estimate must be large and a warning must blame the step.
title A hill carried downstream
x in [0, 2]
y in [0, 1]
t in [0, 1]
param eps = 1e-4

u_t + u_x = eps*lap(u)
u = exp(-200*((x - 0.2)^2 + (y - 0.5)^2)) at t = 0
u = 0 on boundary

method dg adapt=hp split=anisotropic indicator=faces
stepper euler dt=0.01
tol 2e-4
output t = 0.02, 0.53, 0.83
report peak = u(0.2 + t, 0.5, t)
report flank = u(1.05, 0.55, t)
report mass = integral(u)

#> method is dg
#> reports.peak at 0.53 = 0.55170 within 5e-3
#> reports.peak at 0.83 = 0.46275 within 5e-3
#> reports.peak at 1 = 0.42718 within 5e-3
#> reports.flank at 1 = 0.11510 within 5e-3
#> reports.mass at all = 0.015708 within 0.3%
#> estimate > 0.01
#> warns step|dt
#> dofs at all < 8000
