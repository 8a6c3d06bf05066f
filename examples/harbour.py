"""Wave heights behind a harbour entrance 150 m wide, in a random sea."""

import matplotlib.pyplot as plt

import screenwave as sw

BERTHS = {"fairway": (100, -300), "east quay": (400, -200), "west quay": (-300, -150)}

# The breakwater lies along y = 0, with the sea above it.
entrance = sw.Aperture([(-75, 75)], boundary="hard")
sea = sw.water.RandomSea(significant_period=9.0, depth=12.0, degrees=-70, s_max=25, height=3.0)

table = sw.water.wave_heights(entrance, sea, BERTHS).isel(sea=0)
print("berth        K_d  height (m)")
rows = zip(BERTHS, table.diffraction_coefficient.values, table.wave_height.values, strict=True)
for name, k_d, height in rows:
    print(f"{name:9s}  {k_d:5.2f}  {height:10.2f}")

figure, ax = plt.subplots(figsize=(7.5, 4.4), layout="compressed")
window = (-500, 600), (-600, 0)
sw.plot.diffraction_coefficient(
    entrance, sea, *window, ax=ax, points=table, title="T = 9 s, 12 m deep"
)
figure.savefig("harbour.png")
