from colorfullrs import evaluate

factor = evaluate("Tr(a,b,c,d)*Tr(d,c,b,a)", casimirs=True)
print(factor)
print(factor.value(group="SO(7)"), factor.value(nc=3), factor.value(group="Sp(N)"))
print(evaluate("Tr(a,b,a,b)", casimirs=True).latex())
print(evaluate("Tr(a,b,c,d,a,b,c,d)", group="G2").value(tr=1))
