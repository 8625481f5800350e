title A cooling fin
0 < x < 0.1
m = 25
T'' = m^2*(T - 20)
T(0) = 120
T'(0.1) = 0
exact T = 20 + 100*cosh(m*(0.1 - x))/cosh(0.1*m)

#> errors.T.l2 at all < 2.1e-3
