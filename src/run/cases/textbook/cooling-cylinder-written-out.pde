title A cooling cylinder written out
0 < r < 1
0 < t < 0.5
u_t = u_rr + u_r/r
u(r, 0) = 1
u(1, t) = 0
let mode(a) = 2*besselj(0, a*r)/(a*besselj(1, a))*exp(-a^2*t)
exact u = mode(2.404825557695773) + mode(5.520078110286311) + mode(8.653727912911013)

#> errors.u.l2 at all < 1.1e-4
