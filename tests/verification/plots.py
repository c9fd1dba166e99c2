"""The two pictures of docs/verification.md."""

from matplotlib.figure import Figure

from stubcol.files import replacing


def _sheet(panels, columns, height):
    figure = Figure(figsize=(3 * columns, height * -(-panels // columns)), layout="constrained")
    sheet = [figure.add_subplot(-(-panels // columns), columns, index + 1) for index in range(panels)]
    for axes in sheet:
        axes.grid(alpha=0.25)
        axes.tick_params(labelsize=8)
    return figure, sheet


def _save(figure, path):
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=90, metadata={"Software": None})


def _label(column):
    """minus_U_B becomes -U B."""
    return column.removesuffix("_exact").replace("minus_", "−").replace("_", " ")


def draw_paths(comparisons, path):
    figure, sheet = _sheet(len(comparisons), 4, 3)
    for axes, each in zip(sheet, comparisons, strict=True):
        for index, column in enumerate(each.columns, 1):
            (line,) = axes.plot(each.ours[:, index], each.ours[:, 0], label=_label(column))
            axes.plot(each.published[:, index], each.published[:, 0], "o", ms=4, mfc="none", color=line.get_color())
        axes.set_title(each.title, fontsize=10)
        axes.legend(fontsize=8, frameon=False)
    figure.suptitle("Lines: stubcol. Circles: Sze, Liu and Lo (2004).", fontsize=10)
    figure.supxlabel("Displacement", fontsize=10)
    figure.supylabel("Share of the full load", fontsize=10)
    _save(figure, path)


def draw_convergence(comparisons, path):
    """Only the problems whose published meshes are known."""
    known = [each for each in comparisons if each.s4r.keys() <= each.ours.keys() and len(each.s4r) > 1]
    figure, sheet = _sheet(len(known), 3, 2.5)
    for axes, each in zip(sheet, known, strict=True):
        axes.axhline(0, color="black", linewidth=0.8)
        for name, values, style in (("stubcol", each.ours, "o-"), ("Abaqus S4R", each.s4r, "s--")):
            axes.plot(list(values), [100 * each.error(value) for value in values.values()], style, ms=4, label=name)
        axes.set_title(each.title, fontsize=10)
    sheet[0].legend(fontsize=8, frameon=False)
    figure.supxlabel("Mesh", fontsize=10)
    figure.supylabel("Error, %", fontsize=10)
    _save(figure, path)
