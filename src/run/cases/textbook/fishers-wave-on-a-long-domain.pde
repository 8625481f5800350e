title Fisher's wave on a long domain
x in [-50, 150]
t in [0, 30]
u_t = u_xx + u(1 - u)
u(x, 0) = 1/(1 + exp(x/sqrt(6)))^2
u_x = 0 on boundary
exact u = 1/(1 + exp(x/sqrt(6) - 5*t/6))^2

#> errors.u.l2 at all < 2.4e-3
