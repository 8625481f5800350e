title A morphogen gradient forms
x in [0, 500]
t in [0, 3600]
D = 3
k = 1e-3
c_t = D*c_xx - k*c
c(x, 0) = 0
c(0, t) = 1
c_x(500, t) = 0
let l = sqrt(D/k)
let front(y) = (exp(-y/l)*erfc(y/(2*sqrt(D*t)) - sqrt(k*t)) + exp(y/l)*erfc(y/(2*sqrt(D*t)) + sqrt(k*t)))/2
exact c = front(x) + front(1000 - x)

#> errors.c.l2 at all < 2.8e-3
