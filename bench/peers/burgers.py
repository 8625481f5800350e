"""Two-front Burgers with eps = 1e-3 by the method of lines: fourth-order differences, and SciPy's BDF with a sparse Jacobian.

Arguments: the number of intervals and the stepper's tolerance. Prints the L2 error at t = 1 and the time, as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

EPS = 1e-3
intervals, tol = int(sys.argv[1]), float(sys.argv[2])
h = 1 / intervals
x = h * np.arange(-1, intervals + 2)
ends = np.array([0, 1, -2, -1])


def exact(x, t):
    powers = np.array([0.05 * (x - 0.5 + 4.95 * t), 0.25 * (x - 0.5 + 0.75 * t), 0.5 * (x - 0.375)]) / EPS
    weights = np.exp(powers.min(axis=0) - powers)
    return np.array([0.1, 0.5, 1]) @ weights / weights.sum(axis=0)


def stencil(weights):
    return sparse.diags(weights, range(5), shape=(intervals - 1, intervals + 3), format="csr")


def padded(t, u):
    known = exact(x[ends], t)
    return np.concatenate([known[:2], u, known[2:]])


def rate(t, u):
    whole = padded(t, u)
    return diffusion @ whole - u * (slope @ whole)


def jacobian(t, u):
    return (inner_diffusion - sparse.diags(u) @ inner_slope - sparse.diags(slope @ padded(t, u))).tocsc()


started = time.perf_counter()
slope = stencil(np.array([1, -8, 0, 8, -1]) / (12 * h))
diffusion = stencil(EPS * np.array([-1, 16, -30, 16, -1]) / (12 * h * h))
inner_slope, inner_diffusion = slope[:, 2:-2], diffusion[:, 2:-2]
solution = solve_ivp(rate, (0, 1), exact(x[2:-2], 0), method="BDF", jac=jacobian, rtol=tol, atol=tol, t_eval=[1])
seconds = time.perf_counter() - started
error = np.sqrt(h * np.sum((solution.y[:, -1] - exact(x[2:-2], 1)) ** 2))
print(json.dumps({"seconds": seconds, "error": error}))
