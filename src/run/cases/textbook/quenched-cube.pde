title A quenched cube
x, y, z in [0, 1]
t in [0, 0.05]
u_t = lap(u)
u = 1 at t = 0
u = 0 on boundary
let g(s) = sum(k, 0, 6, 4/((2k+1)*pi)*sin((2k+1)*pi*s)*exp(-((2k+1)*pi)^2*t))
exact u = g(x)*g(y)*g(z)
tol 1e-2

#> errors.u.l2 at all < 1.2e-2
