title A struck string
0 < x < 1
0 < t < 0.3
u_tt = u_xx
u(x, 0) = 0
u_t(x, 0) = if(0.4 < x < 0.6, 1, 0)
u(0, t) = u(1, t) = 0
exact u = max(0, min(x + t, 0.6) - max(x - t, 0.4))/2

#> errors.u.l2 at all < 1.7e-5
