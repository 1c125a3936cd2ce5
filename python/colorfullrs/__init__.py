"""SU(Nc) colour algebra for QCD amplitudes.

>>> from colorfullrs import Basis, ColorSum, evaluate
>>> evaluate("d(a,b,c)*d(a,b,c)").value()
Fraction(40, 3)
>>> ColorSum(Basis.trace(quarks=1, gluons=2, loops=0)).square([1, -1])
12.0

Bad input raises ValueError, a job that is too large raises MemoryError, and an option without effect gives a
ColorWarning. Long calls let other threads run, and stop on Ctrl-C. No object changes after it is made, and each
pickles as the arguments that made it.
"""

from . import _core
from ._basis import Basis
from ._charges import ColorCharges, DensityMatrix
from ._factor import ColorFactor, evaluate, scalar_product
from ._fractions import ExactArray
from ._matrix import SymbolicMatrix
from ._multiplets import SixJ, YoungDiagram, six_j
from ._polynomial import Polynomial
from ._sum import ColorSum, read_amplitudes
from ._warnings import ColorWarning

__all__ = [
    "Basis",
    "ColorCharges",
    "ColorFactor",
    "ColorSum",
    "ColorWarning",
    "DensityMatrix",
    "ExactArray",
    "Polynomial",
    "SixJ",
    "SymbolicMatrix",
    "YoungDiagram",
    "evaluate",
    "read_amplitudes",
    "scalar_product",
    "six_j",
]
__version__ = _core.version()

# A pickle names its class, so it must not depend on the file that the class is in.
for _name in __all__:
    globals()[_name].__module__ = __name__
