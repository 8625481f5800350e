title A patch too small to live on
0 < x < 2
0 < t < 5
n_t = n_xx + 2*n
n(x, 0) = 1000
n = 0 on boundary
exact n = sum(k, 0, 10, 4000/((2k+1)*pi)*sin((2k+1)*pi*x/2)*exp((2 - ((2k+1)*pi/2)^2)*t))

#> errors.n.l2 at all < 1.2e-2
