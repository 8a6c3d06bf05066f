"""Swell at a gap in a long breakwater, which is solid or lets some of the waves through."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

PERIOD, DEPTH = 8.0, 10.0  # s, m
BERTHS = {"fairway": (0, -300), "quay": (250, -150), "far lee": (3000, -50)}

# A wall of permeability G passes 2G / (1 + 2G) of the height of a wave that meets it squarely.
gaps = {
    "solid": sw.Aperture([(-60, 60)], boundary="hard"),
    "porous": sw.Aperture([(-60, 60)], boundary=sw.Sheet(permeability=0.25)),
}

figure, axes = plt.subplots(1, 2, figsize=(10, 3.8), sharey=True, layout="compressed")
x, y = np.transpose(list(BERTHS.values()))
print("K_d, the wave height over that offshore")
print("wall  ", *(f"{name:>8s}" for name in BERTHS))
for ax, (name, gap) in zip(axes, gaps.items(), strict=True):
    solution = sw.solve(gap, sw.PlaneWave(degrees=-90), period=PERIOD, depth=DEPTH)
    print(f"{name:6s}", *(f"{height:8.3f}" for height in abs(solution.field(x, y))))
    solution.plot_field(
        ax=ax,
        x=(-400, 400),
        y=(-480, 120),
        part="modulus",
        limits=(0, 2),
        colorbar=ax is axes[-1],
        title=f"A {name} breakwater",
    )
    ax.set(xlabel="x (m)", ylabel="y (m)")
    ax.label_outer()
figure.savefig("porous_breakwater.png")
