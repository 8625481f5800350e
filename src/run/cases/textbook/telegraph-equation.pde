title The telegraph equation
0 < x < pi
0 < t < 6
u_tt + 0.4*u_t = u_xx
u(x, 0) = x*(pi - x)
u_t(x, 0) = 0
u = 0 on boundary
let w(n) = sqrt(n^2 - 0.04)
exact u = exp(-0.2*t)*sum(k, 0, 150, 8/(pi*(2k+1)^3)*sin((2k+1)*x)*(cos(w(2k+1)*t) + 0.2/w(2k+1)*sin(w(2k+1)*t)))

#> errors.u.l2 at all < 2.6e-4
