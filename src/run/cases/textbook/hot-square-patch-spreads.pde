title A hot square patch spreads
x, y in [-3, 3]
t in [0, 0.1]
u_t = lap(u)
u(x, y, 0) = if(abs(x) < 0.5 and abs(y) < 0.5, 1, 0)
u = 0 on boundary
let g(s) = (erf((s + 0.5)/(2*sqrt(t))) - erf((s - 0.5)/(2*sqrt(t))))/2
exact u = g(x)*g(y)
output t = 0.05

#> errors.u.l2 at all < 6.5e-3
