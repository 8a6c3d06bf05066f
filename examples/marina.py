"""Wave heights in a marina on a national grid, with upright quays and then with rubble slopes."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

CORNER = np.array([512_000, 6_204_000])  # easting and northing, m
BERTHS = {"entrance": (215, 170), "west basin": (60, 70), "east basin": (260, 50)}
SWELL, PERIOD, DEPTH = sw.PlaneWave(degrees=-125), 7.0, 6.0  # s, m
RUBBLE = sw.Impedance(reflection=0.4)


def marina(quay: sw.Impedance) -> sw.Scene:
    land = [(-20, 0), (-20, -40), (340, -40), (340, 0), (170, 0), (170, 70), (150, 70), (150, 0)]
    # The breakwaters have rubble to seaward: on the left of one, and on the right of the other.
    west = sw.Wall(
        CORNER + np.array([(0, 0), (0, 140), (70, 200), (190, 200)]), left=RUBBLE, right=quay
    )
    east = sw.Wall(CORNER + np.array([(320, 0), (320, 110), (260, 170)]), left=quay, right=RUBBLE)
    return sw.Scene([sw.Polygon(CORNER + land, quay), west, east])


upright, sloping = (
    sw.solve(marina(quay), SWELL, period=PERIOD, depth=DEPTH, tol=1e-3)
    for quay in (sw.Impedance(reflection=0.9), RUBBLE)
)

print("wave height over that offshore, as the RMS within 20 m of each berth")
print("berth       upright  sloping")
dx, dy = np.meshgrid(*[np.linspace(-20, 20, 15)] * 2)
for name, berth in BERTHS.items():
    x, y = CORNER + berth
    heights = (np.sqrt(np.mean(abs(s.field(x + dx, y + dy)) ** 2)) for s in (upright, sloping))
    print(f"{name:10s}", *(f"{height:7.2f}" for height in heights), sep="  ")

figure, ax = plt.subplots(figsize=(7.5, 5.2), layout="compressed")
window = {"x": CORNER[0] + np.array([-110, 450]), "y": CORNER[1] + np.array([-90, 310])}
upright.plot_field(ax=ax, **window, title="T = 7 s, 6 m deep")
ax.set(xlabel="easting (m)", ylabel="northing (m)")
figure.savefig("marina.png")
