title A square drum
x, y in [0, 1]
t in [0, 1]
u_tt = u_xx + u_yy
u(x, y, 0) = 16*x*(1 - x)*y*(1 - y)
u_t(x, y, 0) = 0
u = 0 on boundary
exact u = sum(m, 0, 9, sum(n, 0, 9, 1024/(pi^6*(2m+1)^3*(2n+1)^3)*sin((2m+1)*pi*x)*sin((2n+1)*pi*y)*cos(pi*sqrt((2m+1)^2 + (2n+1)^2)*t)))

#> errors.u.l2 at all < 1.1e-3
