title A pollutant front in a column
x in [0, 100]
t in [0, 30]
c_t + c_x = 0.5*c_xx
c(x, 0) = 0
c(0, t) = 1
c_x(100, t) = 0
exact c = (erfc((x - t)/sqrt(2*t)) + exp(2*x)*erfc((x + t)/sqrt(2*t)))/2

#> errors.c.l2 at all < 1.5e-3
