"""A rigid barrier 3 m high on rigid ground, with a line source on the ground 5 m before it."""

import matplotlib.pyplot as plt

import screenwave as sw

HEIGHT, SOUND = 3.0, 343.0  # m, m/s
RECEIVERS_X, RECEIVER_Y = [5.0, 10.0, 20.0], 1.5

barrier = sw.Scene([sw.Wall([(0, 0), (0, HEIGHT)], "hard")], ground="hard")
source = sw.LineSource(-5.0, 0.0)
receivers = [(x, RECEIVER_Y) for x in RECEIVERS_X]
bands = [63, 125, 250, 500, 1000, 2000, 4000]
loss = sw.acoustics.insertion_loss(barrier, (source.x, source.y), receivers, bands, fraction=1)

print(f"insertion loss in dB for octave bands of noise, {RECEIVER_Y} m above the ground")
print("   Hz", *(f"x = {x:2.0f} m" for x in RECEIVERS_X), sep="  ")
for band, row in zip(bands, loss.insertion_loss.values, strict=True):
    print(f"{band:5d}", *(f"{value:8.1f}" for value in row), sep="  ")

solution = sw.solve(barrier, source, frequency=250, speed=SOUND)
figure, ax = plt.subplots(figsize=(8, 3.2), layout="constrained")
solution.plot_field(ax=ax, x=(-8, 22), y=(-0.5, 10), part="db", title="A tone of 250 Hz")
ax.plot(RECEIVERS_X, [RECEIVER_Y] * len(RECEIVERS_X), "o", color="white", mec="black")
ax.set(xlabel="x (m)", ylabel="height (m)")
figure.savefig("noise_barrier.png")
