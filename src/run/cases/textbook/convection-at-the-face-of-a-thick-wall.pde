title Convection at the face of a thick wall
x in [0, 10]
t in [0, 1]
u_t = u_xx
u(x, 0) = 0
u_x = 2*(u - 1) at x = 0
u = 0 at x = 10
exact u = erfc(x/(2*sqrt(t))) - exp(2*x + 4*t)*erfc(x/(2*sqrt(t)) + 2*sqrt(t))

#> errors.u.l2 at all < 3.7e-4
