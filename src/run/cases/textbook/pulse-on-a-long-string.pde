title A pulse on a long string
x in [-100, 100]
t in [0, 30]
u_tt = 4*u_xx
u(x, 0) = exp(-x^2)
u_t(x, 0) = 0
u = 0 on boundary
exact u = (exp(-(x - 2t)^2) + exp(-(x + 2t)^2))/2

#> errors.u.l2 at all < 1.5e-3
