"""A flow chart of MLSIS."""

from rare_events.plotting.figure import new_figure, save_figure
from rare_events.plotting.style import GREY, LIGHT_GREY, ORANGE, SKY
from rare_events.studies.job import Job

TARGET = r"\delta_{\mathrm{target}}"
END = {"boxstyle": "round,pad=0.6", "facecolor": LIGHT_GREY}
ACTION = {"boxstyle": "square,pad=0.6", "facecolor": (SKY, 0.45)}
QUESTION = {"boxstyle": "round,pad=0.6,rounding_size=1.1", "facecolor": (ORANGE, 0.35)}
BOXES = {
    "start": (0, 4, END, "Draw $J$ samples of $\\varphi_n$\n$\\ell = 1$, $\\sigma = \\infty$"),
    "temper": (0, 3, ACTION, "Tempering: lower $\\sigma$,\nresample, move by MCMC"),
    "tempered": (
        1,
        3,
        QUESTION,
        f"Tempering finished?\n$\\delta_{{w_{{\\mathrm{{opt}}}}}} \\leq {TARGET}$, now or earlier",
    ),
    "done": (2, 3, QUESTION, "Finest level?\n$\\ell = L$"),
    "end": (2, 4, END, "Return the estimate\n$\\widehat{P}_f^{\\,\\mathrm{MLSIS}}$"),
    "forced": (1, 2, QUESTION, "Finest level, or\njust bridged?"),
    "probe": (1, 1, ACTION, "Evaluate level $\\ell + 1$ on\n$J_{\\mathrm{small}}$ of the samples"),
    "differ": (1, 0, QUESTION, f"Levels differ?\n$\\delta_{{w^{{\\mathrm{{small}}}}}} > {TARGET}$"),
    "bridge": (2, 2, ACTION, "Bridging: raise $\\beta$ to 1,\nthen $\\ell \\leftarrow \\ell + 1$"),
}
# From, to, and the answer that takes this way.
ARROWS = [
    ("start", "temper", ""),
    ("temper", "tempered", ""),
    ("tempered", "done", "yes"),
    ("tempered", "forced", "no"),
    ("done", "end", "yes"),
    ("done", "bridge", "no"),
    ("forced", "temper", "yes"),
    ("forced", "probe", "no"),
    ("probe", "differ", ""),
    ("differ", "temper", "no"),
    ("differ", "bridge", "yes"),
    ("bridge", "tempered", ""),
]
# These arrows turn a corner; the others are straight.
CORNERS = {("forced", "temper"), ("differ", "temper"), ("differ", "bridge")}

figure, axes = new_figure(width=6.2, height=4.3)
axes.set(xlim=(-0.45, 2.45), ylim=(-0.4, 4.4))
axes.set_axis_off()
outlines = {}
for name, (x, y, style, text) in BOXES.items():
    box = axes.text(x, y, text, ha="center", va="center", bbox=style | {"ec": GREY, "lw": 0.6})
    outlines[name] = box.get_bbox_patch()
for source, target, answer in ARROWS:
    (x, y), end = BOXES[source][:2], BOXES[target][:2]
    corner = (source, target) in CORNERS
    arrow = {
        "arrowstyle": "-|>",
        "color": "black",
        "linewidth": 0.8,
        "patchA": outlines[source],
        "patchB": outlines[target],
        "connectionstyle": "angle,angleA=0,angleB=90" if corner else "arc3",
    }
    axes.annotate("", end, (x, y), arrowprops=arrow)
    if end[0] == x:
        axes.text(x + 0.04, (y + end[1]) / 2, answer, va="center", style="italic")
    else:
        axes.text((x + end[0]) / 2, y + 0.08, answer, ha="center", style="italic")
save_figure(Job.from_snakemake(snakemake), figure)
