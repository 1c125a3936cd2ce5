import numpy as np
from colorfullrs import Basis, ColorSum, evaluate

print(evaluate("d(a,b,c)*d(a,b,c)").value())
basis = Basis.trace(quarks=1, gluons=6, loops=0)
print(len(basis), basis[0])
total, events = ColorSum(basis), np.ones((100, 4, len(basis)))
print(total.squares(events).shape, total.correlators(events).shape)

from colorfullrs import scalar_product

vertex = evaluate("T(b,i,k) * T(a,k,l) * T(b,l,j)")
print(vertex, vertex.values(nc=5))
print(vertex.latex())
print(scalar_product("T(a,b,i,j)", "T(a,b,i,j)", nc_orders=2))

from colorfullrs import Polynomial

loops = evaluate("nf*Tr(a,a) + f(a,b,c)^2", symbols="nf").terms()[""]
print(loops / Polynomial("Nc^2 - 1"), loops.value())
ladder = evaluate("Tr(a,b,b,a)").terms()[""]
print(ladder == Polynomial("Nc") * Polynomial("CF") ** 2, ladder.coefficients())
print(vertex.to_array().shape)

channels = Basis.from_strings(["T(1,2) * T(3,4)", "T(a,1,2) * T(a,3,4)"])
print(channels.matrix(symbolic=True))
print(*channels.gamma(1, 3, exact=True)[1])
print(basis.matrix(leading=True, rows=range(0, 1))[:, :3])
print(channels.gamma(1, 3, symbolic=True)[0, 1])
print(*channels.decompose("T(1,4) * T(3,2)", exact=True))

pair = ColorSum(Basis.trace(quarks=1, gluons=2, loops=0))
re, im = np.zeros((2, 2, 3)), np.zeros((2, 2, 3))  # two helicities, two vectors, three events
re[0] = [[1, 2, 3], [-1, -2, -3]]
im[1, 0] = 3
print(pair.split_squares(re, im, weights=[1, 2]).round(6))
print(pair.split_correlators(re, im, weights=[1, 2])[2, 3].round(6))  # T3.T4

from scipy.sparse.linalg import eigsh

print(eigsh(total.operator(), k=1, return_eigenvectors=False).round(3))
