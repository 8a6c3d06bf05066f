"""Make the generalised Gauss rule for a logarithmic singularity, and the Gauss-Laguerre rules.

The generalised rule has n nodes in (0, 1) and integrates x^j and x^j log x exactly for j < n.
Those are the limits, as nu tends to 0, of x^j and x^j (x^nu - 1) / nu. For nu = 1/2 these
functions are polynomials in sqrt(x), whose rule is a Gauss-Jacobi rule. Newton's method follows
the rule from there down to nu = 0.
"""

import mpmath as mp
from cpp_tables import array, write_header

LOGARITHMIC_NODES = 24
LAGUERRE_NODES = (8, 16)
CONTINUATION_STEPS = 10
# The equations have a condition number near 1e37.
DIGITS = 80

Rule = tuple[list[mp.mpf], list[mp.mpf]]


def newton_step(rule: Rule, nu: mp.mpf) -> tuple[Rule, mp.mpf]:
    """One step in the logarithms of the nodes and weights, and the size of that step."""
    nodes, weights = rule
    count = len(nodes)
    jacobian = mp.zeros(2 * count)
    residual = mp.zeros(2 * count, 1)
    for power in range(count):
        plain, singular = 2 * power, 2 * power + 1
        residual[plain] = mp.mpf(1) / (power + 1)
        residual[singular] = -1 / ((power + 1) * (power + 1 + nu))
        for index, (node, weight) in enumerate(zip(nodes, weights, strict=True)):
            term = weight * node**power
            logarithm = (node**nu - 1) / nu if nu else mp.log(node)
            residual[plain] -= term
            residual[singular] -= term * logarithm
            jacobian[plain, index] = power * term
            jacobian[singular, index] = term * (power * logarithm + node**nu)
            jacobian[plain, count + index] = term
            jacobian[singular, count + index] = term * logarithm
    step = mp.lu_solve(jacobian, residual)
    moved = [value * mp.exp(change) for value, change in zip(nodes + weights, step, strict=True)]
    return (moved[:count], moved[count:]), mp.norm(step, mp.inf)


def logarithmic_rule(count: int) -> Rule:
    """The generalised Gauss rule."""
    roots, jacobi_weights = mp.gauss_quadrature(count, "jacobi", 0, 1)
    rule = ([((1 + root) / 2) ** 2 for root in roots], [weight / 2 for weight in jacobi_weights])
    for remaining in reversed(range(CONTINUATION_STEPS)):
        nu = mp.mpf(remaining) / (2 * CONTINUATION_STEPS)
        size = mp.inf
        while size > (1e-3 if remaining else 1e-25):
            rule, size = newton_step(rule, nu)
    return rule


def main() -> None:
    """Write the header."""
    mp.mp.dps = DIGITS
    nodes, weights = logarithmic_rule(LOGARITHMIC_NODES)
    body = f"// On (0, 1), exact for x^j and x^j log x with j < {LOGARITHMIC_NODES}.\n"
    body += array("logarithmic_nodes", nodes) + array("logarithmic_weights", weights)
    for count in LAGUERRE_NODES:
        nodes, weights = mp.gauss_quadrature(count, "laguerre")
        body += f"\n// On (0, infinity), exact for x^j exp(-x) with j < {2 * count}.\n"
        body += array(f"laguerre{count}_nodes", nodes) + array(f"laguerre{count}_weights", weights)
    write_header(
        "cpp/src/quadrature/tables.hpp",
        "A generalised Gauss rule and two Gauss-Laguerre rules.",
        "screenwave::detail::rules",
        body,
    )


if __name__ == "__main__":
    main()
