"""The design methods. The names in `__all__` are offered to users; docs/design.md describes them."""

from .beam_column import compression_with_bending
from .characteristic import characteristic_load, thickness_exponent
from .column_curves import column_curve, equivalent_bow, member_resistance
from .comparison import compare
from .drawing import draw_section as draw_section
from .dsm import direct_strength
from .effective_section import effective_section
from .general_method import general_method
from .global_buckling import global_loads
from .hole_strips import reduced_thickness
from .merchant_rankine import merchant_rankine
from .mh16 import mh16_strength
from .properties import section_properties
from .signature_plot import draw_signature as draw_signature
from .strips import signature_curve

__all__ = [
    "characteristic_load",
    "column_curve",
    "compare",
    "compression_with_bending",
    "direct_strength",
    "effective_section",
    "equivalent_bow",
    "general_method",
    "global_loads",
    "member_resistance",
    "merchant_rankine",
    "mh16_strength",
    "reduced_thickness",
    "section_properties",
    "signature_curve",
    "thickness_exponent",
]
