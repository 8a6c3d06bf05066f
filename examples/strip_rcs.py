"""The monostatic radar cross-section of a metal strip against angle, in both polarisations."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

WIDTH, FREQUENCY, LIGHT = 0.15, 10e9, 299_792_458.0  # m, Hz, m/s

# The direction of the radar: 90 degrees is broadside.
degrees = np.linspace(1, 90, 891)
levels = {}
for name, strip in {
    "E along the edges": sw.Screen([(0, WIDTH)], boundary="soft"),
    "H along the edges": sw.Screen([(0, WIDTH)], boundary="hard"),
}.items():
    solver = sw.Solver(strip, frequency=FREQUENCY, speed=LIGHT)
    echo_width = abs(solver.monostatic(degrees=degrees)) ** 2 / (4 * solver.k)
    levels[name] = 10 * np.log10(echo_width)

print("echo width in dB re 1 m")
print("degrees", *levels, sep="  ")
for index in np.searchsorted(degrees, np.arange(10, 91, 10) - 0.05):
    print(
        f"{degrees[index]:7.0f}", *(f"{level[index]:17.2f}" for level in levels.values()), sep="  "
    )
print(f"physical optics at broadside: {10 * np.log10(solver.k * WIDTH**2):.2f}")

figure, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
for name, level in levels.items():
    ax.plot(degrees, level, label=name)
ax.set(xlim=(0, 90), ylim=(-50, 10), title="A strip 15 cm wide at 10 GHz")
ax.set(xlabel="direction of the radar (degrees from edge-on)", ylabel="echo width (dB re 1 m)")
ax.grid(alpha=0.4)
ax.legend()
figure.savefig("strip_rcs.png")
