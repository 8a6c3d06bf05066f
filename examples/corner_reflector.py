"""The radar return of a corner reflector and of a six-sided mast, from every direction."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

FREQUENCY, LIGHT = 10e9, 299_792_458.0  # Hz, m/s
SIDE = 0.3  # m
BOUNDARIES = {"E along the edges": "soft", "H along the edges": "hard"}

turns = np.radians(np.arange(0, 360, 60))
hexagon = SIDE * np.column_stack([np.cos(turns), np.sin(turns)])
# The reflector opens towards +x.
vee = SIDE * np.sqrt(0.5) * np.array([(1, 1), (0, 0), (1, -1)])
TARGETS = {"reflector": (sw.Wall, vee), "mast": (sw.Polygon, hexagon)}

# The direction of the radar. Both targets are symmetric about the x axis.
degrees = np.linspace(0, 180, 1801)
levels = {}
for target, (part, vertices) in TARGETS.items():
    for name, boundary in BOUNDARIES.items():
        solver = sw.Solver(part(vertices, boundary), frequency=FREQUENCY, speed=LIGHT, tol=1e-6)
        echo_width = abs(solver.monostatic(degrees=degrees)) ** 2 / (4 * solver.k)
        levels[target, name] = 10 * np.log10(echo_width)

print("echo width in dB re 1 m")
print("degrees", *(f"{target:>9s}, {name[0]}" for target, name in levels), sep="  ")
for index in range(0, degrees.size, 150):
    print(f"{degrees[index]:7.0f}", *(f"{each[index]:12.2f}" for each in levels.values()), sep="  ")
print(f"physical optics for the reflector's mouth: {10 * np.log10(solver.k * 2 * SIDE**2):.2f}")

figure, axes = plt.subplots(2, figsize=(7, 5.6), sharex=True, layout="constrained")
titles = [
    "A corner reflector with sides of 30 cm, at 10 GHz",
    "A hexagonal mast with the same sides",
]
for ax, target, title in zip(axes, TARGETS, titles, strict=True):
    for name in BOUNDARIES:
        ax.plot(degrees, levels[target, name], label=name, lw=1)
    ax.set(xlim=(0, 180), ylim=(-35, 25), ylabel="echo width (dB re 1 m)", title=title)
    ax.grid(alpha=0.4)
axes[0].legend(loc="upper center", ncols=2)
axes[1].set(xlabel="direction of the radar (degrees)", xticks=np.arange(0, 181, 30))
figure.savefig("corner_reflector.png")
