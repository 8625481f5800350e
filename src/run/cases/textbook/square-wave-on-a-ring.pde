title Square wave on a ring
x in [-pi, pi]
t in [0, 0.3]
u_t = u_xx
u(x, 0) = sign(x)
u(-pi, t) = u(pi, t)
u_x(-pi, t) = u_x(pi, t)
exact u = sum(k, 0, 60, 4/((2k+1)*pi)*sin((2k+1)*x)*exp(-(2k+1)^2*t))

#> errors.u.l2 at all < 4.2e-4
