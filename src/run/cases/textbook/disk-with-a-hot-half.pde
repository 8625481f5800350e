title A disk with a hot half
domain disk(0, 0, 1)
lap(u) = 0
u = if(y > 0, 1, 0) on boundary
exact u = 1/2 + atan2(2*y, 1 - x^2 - y^2)/pi

#> errors.u.l2 at all < 2.8e-3
