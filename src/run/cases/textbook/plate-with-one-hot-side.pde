# By symmetry the centre has a quarter of 100. The other figure is the Fourier series.
title A plate with one hot side
0 < x < 1
0 < y < 1
u_xx + u_yy = 0
u(x, 1) = 100
u(x, 0) = 0
u(0, y) = 0
u(1, y) = 0
report centre = u(0.5, 0.5)
report upper = u(0.5, 0.8)

#> reports.centre = 25 within 0.03
#> reports.upper = 62.079 within 0.06
