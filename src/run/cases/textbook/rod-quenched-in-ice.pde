title Rod quenched in ice
0 < x < 50
0 < t < 600
u_t = 1.15*u_xx
u(x, 0) = 100
u(0, t) = 0
u(50, t) = 0
exact u = sum(k, 0, 60, 400/((2k+1)*pi)*sin((2k+1)*pi*x/50)*exp(-1.15*((2k+1)*pi/50)^2*t))

#> errors.u.l2 at all < 4.9e-3
