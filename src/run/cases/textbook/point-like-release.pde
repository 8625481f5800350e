title A point-like release
x in [-20, 20]
t in [0, 2]
w = 0.001
u_t = u_xx
u(x, 0) = if(abs(x) < w, 1/(2*w), 0)
u = 0 on boundary
exact u = (erf((x + w)/(2*sqrt(t))) - erf((x - w)/(2*sqrt(t))))/(4*w)

#> errors.u.l2 at all < 6.7e-4
