title Seasons in the soil
z in [0, 20]
t in [0, 3*365]
kappa = 0.05
omega = 2*pi/365
d = sqrt(2*kappa/omega)
T_t = kappa*T_zz
T(z, 0) = 10 + 12*exp(-z/d)*cos(z/d)
T(0, t) = 10 + 12*cos(omega*t)
T(20, t) = 10 + 12*exp(-20/d)*cos(omega*t - 20/d)
exact T = 10 + 12*exp(-z/d)*cos(omega*t - z/d)

#> errors.T.l2 at all < 5.4e-3
