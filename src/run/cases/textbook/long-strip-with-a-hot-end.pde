# The figures are from (2/pi) atan(sin(pi y)/sinh(pi x)).
title A long strip with a hot end
0 < x < 30
0 < y < 1
lap(u) = 0
u = 0 on boundary
u(0, y) = 1
report near = u(0.1, 0.5)
report far = u(1, 0.5)

#> reports.near = 0.80321 within 2e-3
#> reports.far = 0.05499 within 1e-3
