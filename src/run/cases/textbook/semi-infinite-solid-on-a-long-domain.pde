title Semi-infinite solid on a long domain
x in [0, 1000]
t in [0, 1]
u_t = u_xx
u(x, 0) = 0
u(0, t) = 1
u(1000, t) = 0
exact u = erfc(x/(2*sqrt(t)))

#> errors.u.l2 at all < 3.2e-3
