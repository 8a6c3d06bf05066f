"""What a report says of derivatives by the ends of the intervals."""

from __future__ import annotations

from .._files.labelled import Labelled
from .cases import WaveCase
from .report import ROWS_SHOWN, Report
from .tables import readable_degrees

# Further directions or points are left to the files.
_COLUMNS_SHOWN = 3


def report_sensitivity(report: Report, case: WaveCase, data: Labelled) -> None:
    """For one wave at one frequency."""
    for name in case.plan.differentiated:
        derivatives = data[f"{name}_sensitivity"][0, 0]
        report.values[f"{name}_sensitivity"] = derivatives.reshape(len(derivatives), -1, 2)
        if name == "far_field":
            report.values["theta_degrees"] = angles = readable_degrees(data["theta"])
            titles = [f"F at {angle:g}°" for angle in angles[:_COLUMNS_SHOWN]]
        else:
            assert case.points is not None
            titles = [f"u at {label}" for label in case.points.labels[:_COLUMNS_SHOWN]]
        shown = derivatives[:_COLUMNS_SHOWN, :ROWS_SHOWN].T
        ends = zip(data["side"][:ROWS_SHOWN], data["position"], strict=False)
        report.add_table(
            ["derivative of", *titles],
            [f"by the {side} at {position:.12g}" for side, position in ends],
            [[f"{value:.5g}" for value in row] for row in shown],
            data["position"].size,
        )
        if (more := len(derivatives) - _COLUMNS_SHOWN) > 0:
            report.table.append(f"and {more} more in the files")
