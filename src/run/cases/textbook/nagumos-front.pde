title Nagumo's front
x in [-30, 30]
t in [0, 40]
a = 0.25
u_t = u_xx + u*(1 - u)*(u - a)
u(x, 0) = 1/(1 + exp(x/sqrt(2)))
u_x = 0 on boundary
exact u = 1/(1 + exp((x - sqrt(2)*(0.5 - a)*t)/sqrt(2)))

#> errors.u.l2 at all < 1.4e-3
