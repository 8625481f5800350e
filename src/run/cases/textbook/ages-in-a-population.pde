title Ages in a population
a in [0, 10]
t in [0, 4]
n_t + n_a = -0.3*n
n(a, 0) = exp(-0.5*a)
n(0, t) = 0.5*integral(n)/(1 - exp(-5))
exact n = exp(0.2*t - 0.5*a)

#> errors.n.l2 at all < 5.4e-4
