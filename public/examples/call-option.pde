# group: Applications / Finance
title Black-Scholes: a call option

S in [0, 300]
t in [0, 1]
param sigma = 0.3 in [0.05, 0.6]
param r = 0.04 in [0, 0.1]
param K = 100 in [50, 150]

V_t = sigma^2/2*S^2*V_SS + r*S*V_S - r*V

V = max(S - K, 0) at t = 0
V = 0 at S = 0
V_S = 1 at S = 300

report price = V(100, t)

note The value of the right to buy at the strike $K$, against the share price $S$. Here $t$ is the time left to expiry. Volatility rounds off the kink of the payoff.
note Raise $\sigma$: the price rises most near the strike.
