title Constant flux into a thick wall
x in [0, 0.5]
t in [0, 60]
alpha = 1.2e-5
k = 45
q = 3e5
T_t = alpha*T_xx
T(x, 0) = 300
-k*T_x = q at x = 0
T = 300 at x = 0.5
exact T = 300 + 2*q/k*sqrt(alpha*t/pi)*exp(-x^2/(4*alpha*t)) - q*x/k*erfc(x/(2*sqrt(alpha*t)))

#> errors.T.l2 at all < 2.2e-2
