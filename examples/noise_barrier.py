"""A rigid barrier 3 m high on rigid ground, with a line source on the ground 5 m before it."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

HEIGHT, SOUND = 3.0, 343.0  # m, m/s
RECEIVERS_X, RECEIVER_Y = [5.0, 10.0, 20.0], 1.5

# Rigid ground is a mirror: the barrier and its image are one upright strip.
barrier = sw.Screen([(-HEIGHT, HEIGHT)], boundary="hard").placed(degrees=90)
source = sw.LineSource(-5.0, 0.0)

print(f"insertion loss in dB for octave bands of noise, {RECEIVER_Y} m above the ground")
print("   Hz", *(f"x = {x:2.0f} m" for x in RECEIVERS_X), sep="  ")
for centre in (63, 125, 250, 500, 1000, 2000, 4000):
    tones = [
        sw.solve(barrier, source, frequency=frequency, speed=SOUND)
        for frequency in centre * 2 ** np.linspace(-1 / 2, 1 / 2, 41)
    ]
    losses = np.array([tone.insertion_loss(RECEIVERS_X, RECEIVER_Y) for tone in tones])
    band = -10 * np.log10(np.mean(10 ** (-losses / 10), axis=0))
    print(f"{centre:5d}", *(f"{loss:8.1f}" for loss in band), sep="  ")

solution = sw.solve(barrier, source, frequency=250, speed=SOUND)
figure, ax = plt.subplots(figsize=(8, 3.2), layout="constrained")
solution.plot_field(ax=ax, x=(-8, 22), y=(0, 10), part="db", title="A tone of 250 Hz")
ax.plot(RECEIVERS_X, [RECEIVER_Y] * len(RECEIVERS_X), "o", color="white", mec="black")
ax.set(xlabel="x (m)", ylabel="height (m)")
figure.savefig("noise_barrier.png")
