# group: First course / Heat
title A sphere cools in a draught

coordinates spherical
r in [0, 1]
t in [0, 0.5]
param Bi = 5 in [0.1, 100] log

T_t = lap(T)

T = 1 - Bi/(Bi + 2)*r^2 at t = 0
T_r + Bi*T = 0 at r = 1

report centre = T(0, t)
report surface = T(1, t)

note The Biot number compares the loss at the surface with conduction inside. When it is small the sphere cools evenly; when it is large the centre lags.
