title The same disk in polar coordinates
0 < r < 1
0 < theta < 2*pi
periodic theta
u_rr + u_r/r + u_thetatheta/r^2 = 0
u(1, theta) = if(theta < pi, 1, 0)
exact u = 1/2 + atan2(2*r*sin(theta), 1 - r^2)/pi

#> errors.u.l2 at all < 3.9e-3
