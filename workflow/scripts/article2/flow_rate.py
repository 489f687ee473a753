"""Figures 8 and 9: convergence of the failure probability of the flow rate."""

import numpy as np
import pandas as pd

from rare_events.plotting.colours import method_style
from rare_events.plotting.convergence import (
    BOUND_NOTE,
    ERROR_BOUND,
    FORM_ERROR,
    MESH_SIZE,
    PROBABILITY_ERROR,
    order_line,
)
from rare_events.plotting.errors import plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs, load_summary

SIS, FORM = method_style("sis"), method_style("form")
LINES = method_style("line_sampling") | {"markerfacecolor": "none", "markersize": 5.5, "lw": 0.7}
BAND = {"color": SIS["color"], "alpha": 0.25, "linewidth": 0}
NOTE = (
    "Bars are ± 2 standard errors; most are smaller than their marker. "
    "Errors refer to $h = 2^{-12}$, which steepens the finest points."
)


def load(job):
    """One row a mesh, coarsest first. Each method's errors refer to its own finest mesh."""
    length = job.settings["correlation_length"]
    sis, lines = (
        load_summary(job, study).query(f"correlation_length == {length}").reset_index()
        for study in ("flow_rate_sis", "flow_rate_lines")
    )
    meshes = pd.DataFrame(job.samples("mesh_convergence")).query(f"case == 'flow_rate_{length}'")
    reference, reference_error = sis[["mean", "standard_error"]].iloc[-1]
    # A run of line sampling uses the same lines on every mesh, so its differences are sharp.
    runs = load_runs(job, "flow_rate_lines").query(f"correlation_length == {length}")
    by_mesh = runs.pivot(index="run", columns="variant", values="estimate")
    differences = by_mesh.sub(by_mesh.iloc[:, -1], axis=0) / lines["mean"].iloc[-1]
    return meshes.reset_index()[["h", "form", "form_error", "bound"]].assign(
        sis=sis["mean"],
        sis_sd=sis["sd"],
        sis_error=(sis["mean"] / reference - 1).abs(),
        sis_error_sd=sis["sd"] / reference,
        sis_noise=2 * np.hypot(sis["standard_error"], reference_error) / reference,
        lines=lines["mean"],
        lines_error=(lines["mean"] / lines["mean"].iloc[-1] - 1).abs(),
        printed=job.settings["printed"],
        sis_standard_error=sis["standard_error"],
        lines_standard_error=lines["standard_error"],
        lines_noise=2 * differences.sem().to_numpy(),
        relative_bound=lambda data: data["bound"] / reference,
    )


def draw_estimates(axes, h, values, margins, style):
    axes.set(xscale="log", yscale="log")
    plot_with_bars(axes, h, values, y_range=(values - margins, values + margins), **style)


def draw_probabilities(axes, data):
    h, sis, sd = data["h"], data["sis"], data["sis_sd"]
    draw_estimates(axes, h, sis, 2 * data["sis_standard_error"], SIS)
    axes.fill_between(h, sis - sd, sis + sd, label="± 1 standard deviation", **BAND)
    draw_estimates(axes, h, data["lines"], 2 * data["lines_standard_error"], LINES)
    axes.loglog(h, data["form"], **FORM)
    axes.axhline(sis.iloc[-1], color="black", lw=0.8, label="$P_f$: SIS at $h = 2^{-12}$")
    axes.axhline(data["printed"].iloc[0], color=GREY, lw=0.8, ls=":", label="$P_f$ as printed")
    axes.set(title="probability", ylabel="$P_{f,h}$")
    axes.tick_params(axis="y", which="minor", labelleft=False)
    axes.set_ylim(bottom=10 ** np.floor(np.log10(data["lines"].min())))


def draw_errors(axes, data):
    h, error, sd = data["h"], data["sis_error"], data["sis_error_sd"]
    floor = data["lines_error"].min() / 8
    axes.fill_between(h, np.maximum(error - sd, floor), error + sd, **BAND)
    draw_estimates(axes, h, error, data["sis_noise"], SIS)
    draw_estimates(axes, h, data["lines_error"], data["lines_noise"], LINES)
    order_line(axes, h, data["lines_error"], 1, shift=4)
    axes.set(title="error of the probability", ylabel=PROBABILITY_ERROR, ylim=(floor, None))


def draw_form_errors(axes, data):
    axes.loglog(data["h"], data["form_error"], **FORM)
    order_line(axes, data["h"], data["form_error"], 1, shift=4)
    axes.set(title="error of FORM", xlabel=MESH_SIZE, ylabel=FORM_ERROR)


def draw_bound(axes, data):
    h, bound = data["h"], data["relative_bound"]
    axes.loglog(h, bound, color="black", marker="v", label=ERROR_BOUND)
    draw_estimates(axes, h, data["lines_error"], data["lines_noise"], LINES)
    order_line(axes, h, bound, 1, shift=4)
    axes.set(title="error of the probability, and its bound", xlabel=MESH_SIZE)
    axes.set(ylabel=PROBABILITY_ERROR, ylim=(data["lines_error"].min() / 8, None))


job = Job.from_snakemake(snakemake)
data = load(job)
figure, panels = new_figure(2, 2, height=5.4, sharex=True)
draw_probabilities(panels[0, 0], data)
for axes, draw in zip(panels.flat[1:], (draw_errors, draw_form_errors, draw_bound), strict=True):
    draw(axes, data.iloc[:-1])
legend_above(figure, columns=4)
undefined = " It needs $|b - b_h| < b_h$." if np.isinf(data["bound"]).any() else ""
save_figure(job, figure, data, f"{NOTE}\n{BOUND_NOTE}{undefined}")
