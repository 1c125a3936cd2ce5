"""Spells a product of tensors, which the library gives in UFO's notation, for LaTeX and for SymPy."""

import re
from typing import Any

_FACTOR = re.compile(r"(\w+)\(([^()]*)\)")
# FeynArts has indices such as Index[Gluon,5].
_COMMA = re.compile(r",(?![^\[]*\])")
_SYMBOLS = {"Identity": r"\delta", "Epsilon": r"\epsilon", "EpsilonBar": r"\bar\epsilon", "K6": "K", "K6Bar": r"\bar K"}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"


def _factors(structure: str) -> list[tuple[str, list[str]]]:
    return [(name, _COMMA.split(indices)) for name, indices in _FACTOR.findall(structure)]


def _verbatim(text: str) -> str:
    return r"\mathtt{" + re.sub(r"([$_{}#%&])", r"\\\1", text.replace("\\", "")) + "}"


def _index(name: str) -> str:
    if (letter := re.fullmatch(r"\\\[(\w+)\]", name)) and letter[1].lower() in _GREEK.split():
        return "\\" + letter[1].lower()
    if numbered := re.fullmatch(r"([A-Za-z])(\d+)", name):
        return f"{numbered[1]}_{{{numbered[2]}}}"
    return name if re.fullmatch(r"[A-Za-z]|-?\d+", name) else _verbatim(name)


def _factor(name: str, indices: list[str]) -> str:
    def listed(some: list[str]) -> str:
        return r"\,".join(map(_index, some))

    def generators(letter: str, gluons: list[str]) -> str:
        return " ".join(f"{letter}^{{{_index(gluon)}}}" for gluon in gluons)

    if name == "Tr":
        return rf"\operatorname{{tr}}({generators('T', indices)})"
    if name in ("T", "T6") and len(indices) > 2:
        return f"({generators('T_6' if name == 'T6' else 'T', indices[:-2])})_{{{listed(indices[-2:])}}}"
    if name in ("f", "d", "dR", "dA"):
        return f"{'_'.join(name)}^{{{listed(indices)}}}"
    return _SYMBOLS.get(name, r"\delta") + f"_{{{listed(indices)}}}"


def latex(structure: str) -> str:
    """A chain of FeynCalc's matrices has no form in UFO's notation, and is shown as it is."""
    if structure.startswith("SUN"):
        return _verbatim(structure)
    return r" \, ".join(_factor(*factor) for factor in _factors(structure))


def to_sympy(structure: str) -> Any:
    import sympy

    def index(name: str) -> Any:
        return sympy.Integer(name) if re.fullmatch(r"-?\d+", name) else sympy.Symbol(name)

    if structure.startswith("SUN"):
        return sympy.Symbol(structure, commutative=False)
    return sympy.Mul(*(sympy.Function(name)(*map(index, indices)) for name, indices in _factors(structure)))
