"""A draughtsman for the tests: sections with known geometry, drawn in the many ways that CAD programs store them."""

from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.math import Matrix44, bulge_to_arc

UPRIGHT = [[-40, 80], [-30, 80], [-30, 52], [-45, 40], [-45, 0], [45, 0], [45, 40], [30, 52], [30, 80], [40, 80]]


class Strip:
    """A wall of thickness `t` about a midline with `radius` at its corners. A path is rows of (x, y, bulge)."""

    def __init__(self, points=UPRIGHT, t=1.8, radius=2.9, closed=False):
        self.points, self.t, self.closed = np.array(points, float), t, closed
        self.radii = np.broadcast_to(radius, len(points))

    @classmethod
    def random(cls, rng):
        while True:
            t, count = rng.uniform(0.8, 3), rng.integers(3, 11)
            turns = np.radians(rng.choice([30, 45, 60, 90, 90, 90, 120], count) * rng.choice([1, 1, -1], count))
            headings = np.cumsum(turns) + rng.choice([0, rng.uniform(0, 6)])
            steps = rng.uniform(10, 70, count)[:, None] * np.column_stack([np.cos(headings), np.sin(headings)])
            radii = t * rng.uniform(0.8, 2.5, count + 1) * (rng.random(count + 1) < rng.choice([0, 0.7, 1, 1]))
            strip = cls(np.cumsum([rng.uniform(-200, 200, 2), *steps], axis=0), t, radii)
            line = shapely.LineString(strip.points)
            setbacks = np.r_[0, np.maximum(radii[1:-1], t) * np.tan(np.abs(turns[1:]) / 2), 0]
            roomy = np.all(np.hypot(*steps.T) > setbacks[:-1] + setbacks[1:] + 2 * t)
            if roomy and line.is_simple and shapely.minimum_clearance(line) > 3 * t:
                return strip

    def face(self, offset=0.0):
        rows, count = [], len(self.points)
        for i, (point, radius) in enumerate(zip(self.points, self.radii, strict=True)):
            before, after = complex(*(point - self.points[i - 1])), complex(*(self.points[(i + 1) % count] - point))
            if not self.closed:
                before, after = (after if i == 0 else before), (before if i == count - 1 else after)
            before, after, here = before / abs(before), after / abs(after), complex(*point)
            turn = np.angle(after / before)
            if radius and abs(turn) > 1e-9:
                setback = radius * np.tan(abs(turn) / 2)
                rows.append((here + before * (1j * offset - setback), np.tan(turn / 4)))
                rows.append((here + after * (1j * offset + setback), 0))
            else:
                rows.append((here + offset * after * (1j + np.tan(turn / 2)), 0))
        rows += [(rows[0][0], 0)] * self.closed
        return np.array([(z.real, z.imag, bulge) for z, bulge in rows])

    def midline(self):
        return [self.face()]

    def outline(self, end_bulge=0.0):
        right, left = self.face(-self.t / 2), self.face(self.t / 2)
        if self.closed:
            return [right, left]
        back = np.column_stack([left[::-1, :2], -np.roll(left[:, 2], 1)[::-1]])
        right[-1, 2] = back[-1, 2] = end_bulge
        return [np.vstack([right, back, [*right[0, :2], 0]])]

    @staticmethod
    def chords(path, degrees=1.0):
        points = [path[0, :2]]
        for start, end in zip(path[:-1], path[1:, :2], strict=True):
            if start[2]:
                centre, sweep = complex(*bulge_to_arc(start[:2], end, start[2])[0]), 4 * np.arctan(start[2])
                angles = np.linspace(0, sweep, max(3, int(np.ceil(np.degrees(abs(sweep)) / degrees - 1e-6))) + 1)[1:-1]
                points += [(z.real, z.imag) for z in centre + (complex(*start[:2]) - centre) * np.exp(1j * angles)]
            points.append(end)
        return np.array(points)

    def check(self, section, within=1e-3, outline=False, extra_corners=0):
        """The section read follows this midline, has its length, and has no more corners than it needs."""
        read = Strip(section.points, self.t, section.midline_radii, section.closed)
        lines = [shapely.LineString(self.chords(strip.face())) for strip in (self, read)]
        assert section.closed == self.closed
        assert shapely.hausdorff_distance(*lines) < within
        assert lines[1].length == pytest.approx(lines[0].length, abs=4 * within)
        assert section.thickness == (pytest.approx(self.t, abs=within / 2) if outline else None)
        assert len(section.points) <= len(self.points) + extra_corners


class Draughtsman:
    def __init__(self, path, version="R2010", units=4, seed=0):
        self.path, self.rng = path, np.random.default_rng(seed)
        self.document = ezdxf.new(version, units=units) if version != "R12" else ezdxf.new(version)
        self.space = self.document.modelspace()

    def save(self, **options):
        self.document.saveas(self.path, **options)
        return self.path

    def draw(self, style, paths, **attributes):
        for path in paths:
            getattr(self, style)(path, **attributes)
        return self

    def polyline(self, path, space=None, **attributes):
        closed = np.allclose(path[0, :2], path[-1, :2])
        space = self.space if space is None else space
        add = (
            space.add_polyline2d
            if self.rng.random() < 0.3 or self.document.dxfversion == "AC1009"
            else space.add_lwpolyline
        )
        add(path[: len(path) - closed].tolist(), format="xyb", close=closed, dxfattribs=attributes)

    def loose(self, path, space=None, gap=0.0, **attributes):
        """Lines and arcs in any order and direction; half of the arcs are stored mirrored."""
        space = self.space if space is None else space
        for i in self.rng.permutation(len(path) - 1):
            start, end = path[i : i + 2, :2] + self.rng.uniform(-gap, gap, (2, 2)) / 3
            if not path[i, 2]:
                space.add_line(*[start, end][:: self.rng.choice([1, -1])], dxfattribs=attributes)
                continue
            flip = self.rng.choice([1, -1])
            centre, first, last, radius = bulge_to_arc(start * [flip, 1], end * [flip, 1], flip * path[i, 2])
            space.add_arc(
                centre, radius, *np.degrees([first, last]), dxfattribs={"extrusion": (0, 0, flip), **attributes}
            )

    def mirrored(self, path):
        self.polyline(path * [-1, 1, -1], extrusion=(0, 0, -1))

    def gaps(self, path):
        self.loose(path, gap=0.03)

    def doubled(self, path):
        self.loose(path)
        self.polyline(path)
        for start, end in pairwise(path):
            if not start[2]:
                self.space.add_line(0.7 * start[:2] + 0.3 * end[:2], end[:2])

    def nearly_doubled(self, path):
        self.loose(path)
        self.loose(np.add(path[:4], [0.002, -0.001, 0]))

    def exploded(self, path):
        points = Strip.chords(path, self.rng.choice([2, 5, 10, 15, 22.5]))
        self.loose(np.column_stack([points, np.zeros(len(points))]))

    def rounded(self, path):
        points = shapely.get_coordinates(shapely.LineString(Strip.chords(path, 10)).segmentize(2.0))
        self.polyline(np.column_stack([points.round(2), np.zeros(len(points))]))

    def splines(self, path):
        for start, end in zip(path[:-1], path[1:, :2], strict=True):
            if start[2]:
                centre, first, last, radius = bulge_to_arc(start[:2], end, start[2])
                self.space.add_arc(centre, radius, *np.degrees([first, last])).to_spline()
            else:
                self.space.add_spline().set_open_uniform(np.linspace(start[:2], end, 4).tolist())

    def beziers(self, path):
        """One spline for the whole path, with cubic pieces that only come close to the arcs."""
        outline = ezdxf.path.Path()
        ezdxf.path.add_2d_polyline(outline, path.tolist(), False, ezdxf.math.OCS(), 0)
        ezdxf.path.render_splines_and_polylines(self.space, [outline])

    def blocks(self, path):
        """Drawn inside two blocks that are turned, scaled and mirrored so as to put it back in its place."""
        name = f"B{len(self.document.blocks)}"
        inner, outer = self.document.blocks.new(name, base_point=(3, 4)), self.document.blocks.new(name + "A")
        outer.add_blockref(name, (7, -2), {"xscale": -2, "yscale": 2, "rotation": 30})
        self.space.add_blockref(name + "A", (-50, 20), {"xscale": 5, "yscale": 5, "rotation": -75})
        steps = [Matrix44.translate(-3, -4, 0), Matrix44.scale(-2, 2, 1), Matrix44.z_rotate(np.radians(30))]
        steps += [Matrix44.translate(7, -2, 0), Matrix44.scale(5), Matrix44.z_rotate(np.radians(-75))]
        back = Matrix44.chain(*steps, Matrix44.translate(-50, 20, 0))
        back.inverse()
        self.loose(np.array([(*back.transform((x, y)).vec2, -bulge) for x, y, bulge in path]), inner)

    def box(self, low, high, **attributes):
        corners = [low, (high[0], low[1]), high, (low[0], high[1]), low]
        self.loose(np.column_stack([corners, np.zeros(5)]), **attributes)

    def sheet(self, around, **attributes):
        """A double frame, a title block, dimensions (one exploded), centre lines and a note."""
        low, high = around.points.min(axis=0), around.points.max(axis=0)
        self.box(low - 90, high + 90, **attributes)
        self.box(low - 80, high + 80, **attributes)
        x, y = high[0] + 80, low[1] - 80
        for start, end in [
            ((-100, 0), (-100, 30)),
            ((-100, 30), (0, 30)),
            ((-100, 15), (0, 15)),
            ((-40, 0), (-40, 30)),
        ]:
            self.space.add_line(np.add(start, (x, y)), np.add(end, (x, y)), dxfattribs=attributes)
        self.space.add_text("UPRIGHT 90 x 80", dxfattribs={"insert": (x - 95, y + 20)})
        self.space.add_mtext("Galvanised", dxfattribs={"insert": (low[0], high[1] + 40)})
        self.space.add_linear_dim((low[0], low[1] - 25), low, (high[0], low[1])).render()
        vertical = self.space.add_linear_dim((low[0] - 40, low[1]), low - [15, 0], (low[0] - 15, high[1]), angle=90)
        vertical.render()
        vertical.dimension.explode()
        self.document.linetypes.add("CENTER", [2.0, 1.25, -0.25, 0.25, -0.25])
        middle = (low + high) / 2
        self.space.add_line((middle[0], low[1] - 9), (middle[0], high[1] + 9), dxfattribs={"linetype": "CENTER"})
        return self


@pytest.fixture(scope="session")
def strip():
    return Strip


@pytest.fixture
def drawing(tmp_path):
    return lambda **options: Draughtsman(tmp_path / "shape.dxf", **options)
