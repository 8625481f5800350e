title Torsion of a square bar
x, y in [-1, 1]
lap(phi) = -2
phi = 0 on boundary
exact phi = 1 - x^2 - 32/pi^3*sum(k, 0, 60, (-1)^k/(2k+1)^3*cos((2k+1)*pi*x/2)*cosh((2k+1)*pi*y/2)/cosh((2k+1)*pi/2))

#> errors.phi.l2 at all < 1.8e-3
