from colorfullrs import ColorCharges

charges, v = ColorCharges(quarks=1, gluons=2), [1, 1j, 0]
print(charges.double_correlators(v)[0, 2, 1, 3].round(6))  # {T1.T3, T2.T4}
print(charges.triple_correlators(v)[0, 2, 3].round(6))  # f(a,b,c) T1(a) T3(b) T4(c)

from colorfullrs import ColorCharges, DensityMatrix

rho = DensityMatrix(ColorCharges(quarks=1), [[1]])
rho = rho.emit([[0, -1], [-1, 0]]).split(3)
print(rho.partons, round(rho.trace(), 6))
print((rho.correlators()[0] / rho.trace()).round(3))
