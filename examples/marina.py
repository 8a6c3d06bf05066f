"""From a marina's drawing to the wave heights at its berths, in swell."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

HERE = Path(__file__).parent
REFLECTION = {"quay": 0.9, "rubble": 0.4, "beach": 0.2}

marina = sw.read_scene(
    HERE / "marina.geojson", lambda shape: sw.Impedance(reflection=REFLECTION[shape["face"]])
)
berths = sw.read_points(HERE / "marina-berths.csv")
swell = sw.water.RandomSea(peak_period=9, spreading=15, bearing=30, height=1.8, depth=6)

table = sw.water.wave_heights(marina, swell, berths).isel(sea=0)
print("berth        K_d  height (m)")
rows = zip(
    berths["name"], table.diffraction_coefficient.values, table.wave_height.values, strict=True
)
for name, k_d, height in rows:
    print(f"{name:9s}  {k_d:5.2f}  {height:10.2f}")

figure, (surface, heights) = plt.subplots(1, 2, figsize=(13, 4.4), layout="compressed")
x, y = 512_000 + np.array([-60, 400]), 6_204_000 + np.array([-25, 270])
regular = sw.solve(marina, sw.PlaneWave(degrees=swell.degrees), period=6, depth=6, tol=1e-3)
regular.plot_field(
    ax=surface, x=x, y=y, colorbar=False, title="The surface, in regular waves of 6 s"
)
sw.plot.diffraction_coefficient(
    marina, swell, x, y, ax=heights, points=table, title="Wave heights, in swell of 9 s"
)
surface.set(xlabel="easting (m)", ylabel="northing (m)")
heights.set(xlabel="easting (m)", ylabel="", yticklabels=[])
figure.savefig("marina.png")
