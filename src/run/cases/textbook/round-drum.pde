title A round drum
domain disk(0, 0, 1)
t in [0, 2]
k = 3.831705970207512
u_tt = lap(u)
exact u = besselj(1, k*sqrt(x^2 + y^2))*cos(atan2(y, x))*cos(k*t)
u = besselj(1, k*sqrt(x^2 + y^2))*cos(atan2(y, x)) at t = 0
u_t = 0 at t = 0
u = 0 on boundary

#> errors.u.l2 at all < 1.9e-3
