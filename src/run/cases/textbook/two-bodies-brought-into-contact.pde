title Two bodies brought into contact
x in [-10, 10]
t in [0, 1]
let k = if(x < 0, 4, 1)
u_t = (k*u_x)_x
u(x, 0) = if(x < 0, 1, 0)
u_x = 0 on boundary
exact u = if(x < 0, 2/3 - erf(x/(4*sqrt(t)))/3 + erfc((20 + x)/(4*sqrt(t)))*(-1/3), 2/3*erfc(x/(2*sqrt(t))))

#> errors.u.l2 at all < 7.5e-4
