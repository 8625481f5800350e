# The figure is the Fourier series at the centre.
title A boiling egg
r in [0, 0.02]
t in [0, 400]
coordinates spherical
T_t = 1.5e-7*lap(T)
T(r, 0) = 5
T(0.02, t) = 100
report centre = T(0, t)

#> reports.centre = 57.277 within 0.01
