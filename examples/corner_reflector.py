"""The radar return of a corner reflector and of a six-sided mast, from every direction."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

FREQUENCY, SIDE = 10e9, 0.3  # Hz, m

turns = np.radians(np.arange(0, 360, 60))
hexagon = SIDE * np.column_stack([np.cos(turns), np.sin(turns)])
# The reflector opens towards +x.
vee = SIDE * np.sqrt(0.5) * np.array([(1, 1), (0, 0), (1, -1)])

# The direction of the radar. Both targets are symmetric about the x axis. Here "soft" is metal.
degrees = np.arange(1801) / 10
reflector, mast = (
    sw.radar.echo_width(target, frequency=FREQUENCY, degrees=degrees, tol=1e-6)
    for target in (sw.Wall(vee, "soft"), sw.Polygon(hexagon, "soft"))
)

print("echo width in dB re 1 m")
print("degrees  reflector, TM  reflector, TE       mast, TM       mast, TE")
for angle in range(0, 181, 15):
    levels = np.ravel([echo.echo_width_db.sel(radar=angle) for echo in (reflector, mast)])
    print(f"{angle:7d}", *(f"{level:14.2f}" for level in levels))
k = 2 * np.pi / mast.wavelength.item()
print(f"physical optics for the reflector's mouth: {10 * np.log10(k * 2 * SIDE**2):.2f}")

figure, (above, below) = plt.subplots(2, figsize=(7, 6), layout="constrained")
title = "A corner reflector with sides of 30 cm, at 10 GHz"
sw.plot.echo_width(reflector, ax=above, limits=(-35, 25), title=title)
sw.plot.echo_width(mast, ax=below, limits=(-35, 25), title="A hexagonal mast with the same sides")
figure.savefig("corner_reflector.png")
