title A point-like load on a string
0 < x < 1
-u'' = exp(-((x - 0.3)/1e-4)^2)/(1e-4*sqrt(pi))
u(0) = 0
u(1) = 0
exact u = if(x < 0.3, 0.7*x, 0.3*(1 - x))

#> errors.u.l2 at all < 3.3e-5
