# Away from the charge, u is Green's function log(1/r)/(2 pi).
title A point-like charge in a disk
domain disk(0, 0, 1)
w = 0.002
-lap(u) = exp(-(x^2 + y^2)/w^2)/(pi*w^2)
u = 0 on boundary
report half = u(0.5, 0)*2*pi/log(2)

#> reports.half = 1 within 0.02
