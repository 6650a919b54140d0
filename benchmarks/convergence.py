"""The error in J against closed forms, by mesh size and order, with a plot. Run: python benchmarks/convergence.py"""

import numpy as np
from common import OUT, print_table
from matplotlib.figure import Figure

import csect

ORDERS = (2, 3, 4)
SIZES = (0.4, 0.2, 0.1, 0.05)


def rectangle(a: float, b: float) -> float:
    n = np.arange(1, 20_000, 2.0)
    return a * b**3 * (1 / 3 - 64 / np.pi**5 * b / a * np.sum(np.tanh(n * np.pi * a / (2 * b)) / n**5))


def grooved_shaft(ratio: float) -> float:
    """Of unit radius, after Weber."""
    angle = np.arccos(ratio / 2)
    whole = (np.sin(4 * angle) + 8 * np.sin(2 * angle) + 12 * angle) / 12
    return whole - ratio**2 * (np.sin(2 * angle) + 2 * angle) + 8 / 3 * ratio**3 * np.sin(angle) - ratio**4 * angle / 2


CASES = {
    "rectangle": ({"b": 2, "h": 1}, rectangle(2, 1)),
    "ellipse": ({"b": 3, "h": 2}, np.pi * 1.5**3 / (1.5**2 + 1)),
    "triangle": ({"b": 2}, np.sqrt(3) / 5),
    "grooved_shaft": ({"d": 2, "r": 0.5}, grooved_shaft(0.5)),
    "circular_hollow": ({"d": 2, "t": 0.4}, np.pi / 2 * (1 - 0.6**4)),
    "circular_sector": ({"r": 1, "angle": 180}, np.pi / 2 - 4 / np.pi),
}

if __name__ == "__main__":
    figure, rows = Figure(figsize=(10, 6), layout="constrained"), []
    for ax, (name, (parameters, exact)) in zip(figure.subplots(2, 3, sharey=True).flat, CASES.items()):
        for order in ORDERS:
            results = [csect.analyse(name, parameters=parameters, size=size, order=order) for size in SIZES]
            errors = [max(abs(result.J / exact - 1), 1e-15) for result in results]
            ax.loglog([result.mesh.unknowns for result in results], errors, "o-", label=f"order {order}")
            rows.append([name, order, *(f"{error:.0e}" for error in errors)])
        ax.set(title=name.replace("_", " "), xlabel="unknowns")
        ax.tick_params(which="minor", labelbottom=False)
        ax.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.supylabel("relative error in J", fontsize=10)
    print_table(["section", "order", *(f"size {size}" for size in SIZES)], rows)
    OUT.mkdir(exist_ok=True)
    figure.savefig(OUT / "convergence.png", dpi=90)
    print(f"The plot is {OUT / 'convergence.png'}")
