# A jump that travels is beyond every method here, and the message says what to do.
title A square wave carried along
0 < x < 1
0 < t < 0.5
u_t + u_x = 0
u(x, 0) = if(0.1 < x < 0.3, 1, 0)
u(0, t) = 0
exact u = if(0.1 < x - t < 0.3, 1, 0)

#> status failed line 5 mentions viscosity
