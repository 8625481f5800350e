title A viscous shock
x in [-20, 30]
t in [0, 20]
u_t + u*u_x = 0.1*u_xx
exact u = (1 - tanh((x - t/2)/0.4))/2
u(x, 0) = (1 - tanh(x/0.4))/2
u(-20, t) = 1
u(30, t) = 0

#> errors.u.l2 at all < 1.3e-3
