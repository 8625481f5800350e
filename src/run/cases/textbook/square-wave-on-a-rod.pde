title Square wave on a rod
0 < x < 1
0 < t < 0.05
u_t = u_xx
u(x, 0) = if(0.25 < x < 0.75, 1, 0)
u(0, t) = u(1, t) = 0
exact u = sum(n, 1, 200, 2*(cos(n*pi/4) - cos(3*n*pi/4))/(n*pi)*sin(n*pi*x)*exp(-(n*pi)^2*t))
output t = 0.001, 0.01

#> errors.u.l2 at all < 1.4e-4
