"""Wave heights behind a harbour entrance 150 m wide, in a random sea."""

import matplotlib.pyplot as plt

import screenwave as sw

OFFSHORE_HEIGHT = 3.0  # significant wave height, m
BERTHS = {"fairway": (100, -300), "east quay": (400, -200), "west quay": (-300, -150)}

# The breakwater lies along y = 0, with the sea above it.
entrance = sw.Aperture([(-75, 75)], boundary="hard")
sea = sw.water.RandomSea(significant_period=9.0, depth=12.0, degrees=-70, s_max=25)

print("berth        K_d  height (m)")
x, y = zip(*BERTHS.values(), strict=True)
for name, k_d in zip(BERTHS, sw.water.diffraction_coefficient(entrance, sea, x, y), strict=True):
    print(f"{name:9s}  {k_d:5.2f}  {k_d * OFFSHORE_HEIGHT:10.2f}")

figure, ax = plt.subplots(figsize=(7.5, 4.4), layout="compressed")
sw.plot.diffraction_coefficient(entrance, sea, (-500, 600), (-600, 0), ax=ax)
ax.plot(x, y, "o", color="crimson")
ax.set(xlabel="x (m)", ylabel="y (m)", title="T = 9 s, 12 m deep")
figure.savefig("harbour.png")
