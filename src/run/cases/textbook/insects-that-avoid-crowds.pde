# Barenblatt's solution. The estimate is about an eighth low at its fronts, so the true error is 1.05 times the tolerance.
title Insects that avoid crowds
x in [-5, 5]
t in [1, 3]
n_t = (n*n_x)_x
n(x, 1) = max(0, 1 - x^2/6)
n = 0 on boundary
exact n = max(0, t^(-1/3) - x^2/(6*t))

#> estimate < 4.5e-4
#> effectivity.n in [0.8, 1.25]
