title A plucked string
0 < x < 1
0 < t < 0.75
u_tt = u_xx
u(x, 0) = if(x < 0.5, x, 1 - x)
u_t(x, 0) = 0
u(0, t) = u(1, t) = 0
let f(s) = asin(sin(pi*s))/pi
exact u = (f(x - t) + f(x + t))/2

#> errors.u.l2 at all < 7e-5
