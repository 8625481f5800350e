title A string at resonance
0 < x < pi
0 < t < 20
u_tt = u_xx + sin(x)*sin(t)
u(x, 0) = 0
u_t(x, 0) = 0
u = 0 on boundary
exact u = sin(x)*(sin(t) - t*cos(t))/2

#> errors.u.l2 at all < 6.3e-4
