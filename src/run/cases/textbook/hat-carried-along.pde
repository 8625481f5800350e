title A hat carried along
0 < x < 4
0 < t < 2
u_t + u_x = 0
u(x, 0) = max(0, 1 - 2*abs(x - 1))
u(0, t) = 0
exact u = max(0, 1 - 2*abs(x - t - 1))
tol 2e-3

#> errors.u.l2 at all < 5.2e-3
