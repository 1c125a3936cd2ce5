import numpy as np
from colorfullrs import Basis, ColorCharges, ColorSum

basis = Basis.multiplet(quarks=1, gluons=9)
v = basis.decompose("T(3,4,5,6,7,8,9,10,11,1,2)")
c = np.zeros((11, 11), complex)
c[0, 2] = 0.3 - 0.1j  # the coefficient of T1.T3
evolved = ColorCharges.of(basis).evolve(v, c)
print(len(basis), *ColorSum(basis).squares([v, evolved]).round(4))
print(basis.multiplets[-1][:4])

swapped = Basis.multiplet(gluons=4, order=[1, 3, 2, 4])
state = swapped.convert([1, 0], Basis.adjoint(4))
print({name: round(share, 3) for name, share in swapped.spread(state, 2).items()})

from colorfullrs import six_j

block = six_j((1, 0), "quark", "quark")[1, 1]  # a triplet and two more quarks, in an octet
print([labels for labels, _, _ in block.columns])
print(block.matrix.round(3))
