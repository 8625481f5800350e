title Insulated rod from a ramp
x in [0, pi]
t in [0, 2]
u_t = u_xx
u(x, 0) = x
u_x(0, t) = 0
u_x(pi, t) = 0
exact u = pi/2 - sum(k, 0, 40, 4/(pi*(2k+1)^2)*cos((2k+1)*x)*exp(-(2k+1)^2*t))

#> errors.u.l2 at all < 4.6e-4
