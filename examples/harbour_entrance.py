"""Swell passing between two long breakwaters that converge on an entrance."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

PERIOD, DEPTH = 8.0, 10.0  # s, m
BERTHS = {"fairway": (0, -300), "west": (-200, -250), "east": (200, -250)}

# The heads are 120 m apart. Each arm runs back from its head for ever, at 30° to the entrance.
head = np.array([60, 0])
back = np.array([np.cos(np.radians(30)), -np.sin(np.radians(30))])
arms = sw.Scene(
    sw.Wall([side * head, side * (head + back)], "hard", infinite="end")
    for side in np.array([(1, 1), (-1, 1)])
)
solver = sw.Solver(arms, period=PERIOD, depth=DEPTH)

print("K_d, the wave height over that offshore")
print("towards", *(f"{name:>8s}" for name in BERTHS))
x, y = np.transpose(list(BERTHS.values()))
for degrees in (-90, -75, -60, -45):
    heights = abs(solver.solve(sw.PlaneWave(degrees=degrees)).field(x, y))
    print(f"{degrees:7d}", *(f"{height:8.3f}" for height in heights))

figure, ax = plt.subplots(figsize=(7.5, 5.0), layout="compressed")
solver.solve(sw.PlaneWave(degrees=-75)).plot_field(
    ax=ax, x=(-500, 500), y=(-520, 180), title="T = 8 s, 10 m deep"
)
ax.set(xlabel="x (m)", ylabel="y (m)")
figure.savefig("harbour_entrance.png")
