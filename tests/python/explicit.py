"""Colour charges as explicit matrices, on arrays with an axis for each parton."""

import itertools
import math
from functools import cache

import numpy as np

from colorfullrs import evaluate


@cache
def generators(code, nc):
    """T[a, i, j] for a representation with this UFO code."""
    t = evaluate("T(a,i,j)", "ufo").to_array(nc)
    if code < 0:
        return -generators(-code, nc).transpose(0, 2, 1)
    if code in (1, 8):
        return -1j * structure_constants(nc) if code == 8 else np.zeros((len(t), 1, 1))
    quarks = {3: 1, 6: 2, 10: 3}[code]
    words = sorted(itertools.combinations_with_replacement(range(nc), quarks), key=lambda word: word[::-1])
    symmetric = np.zeros((len(words),) + (nc,) * quarks)
    for place, word in enumerate(words):
        orders = set(itertools.permutations(word))
        for order in orders:
            symmetric[(place, *order)] = len(orders) ** -0.5
    symmetric = symmetric.reshape(len(words), nc, -1)
    return quarks * np.einsum("sir,aij,tjr->ast", symmetric, t, symmetric)


def traces(count, nc):
    t, letters = generators(3, nc), "abcd"[:count]
    factors = [gluon + "ijkl"[at] + "ijkl"[(at + 1) % count] for at, gluon in enumerate(letters)]
    return np.einsum(",".join(factors) + "->" + letters, *[t] * count, optimize=True)


def structure_constants(nc):
    return (-2j * (traces(3, nc) - traces(3, nc).transpose(1, 0, 2))).real


def tensors(nc):
    """Each invariant tensor, as its text with the free indices a, b, …, and as an array."""
    f, unit = structure_constants(nc), np.eye(nc * nc - 1)
    adjoint = np.einsum("aij,bjk,ckl,dli->abcd", *[-1j * f] * 4, optimize=True)
    return {
        "Identity(a,b)": unit,
        "f(a,b,c)": f,
        "d(a,b,c)": 2 * (traces(3, nc) + traces(3, nc).transpose(1, 0, 2)),
        "Tr(a,b,c)": traces(3, nc),
        "Tr(a,b,c,g)": traces(4, nc),
        "f(a,b,e)*f(c,g,e)": np.einsum("abe,cge->abcg", f, f),
        "Tr(a,c)*Tr(b,g)": np.einsum("ac,bg->abcg", unit, unit) / 4,
        "dA(a,b,c,g)": sum(adjoint.transpose(order) for order in itertools.permutations(range(4))) / 24,
    }


def applied(tensor, charges, codes, nc, state):
    """`charges` has a parton and an axis of the tensor for each charge, from left to right."""
    tensor = tensor.transpose([axis for _, axis in charges])

    def charged(parton, state):
        image = np.tensordot(generators(codes[parton - 1], nc), state, ([2], [parton - 1]))
        return np.moveaxis(image, 1, parton)

    def image(tensor, partons, state):
        images = charged(partons[-1], state)
        if len(partons) == 1:
            return np.tensordot(tensor, images, 1)
        return sum(image(tensor[..., a], partons[:-1], each) for a, each in enumerate(images) if tensor[..., a].any())

    return image(np.where(abs(tensor) < 1e-13, 0, tensor), [parton for parton, _ in charges], state) + 0 * state


def random_operator(generator, partons, nc):
    """Its text, its tensor and its charges."""
    choices = tensors(nc)
    text = generator.choice(list(choices))
    charges = [(int(generator.choice(partons)), int(axis)) for axis in generator.permutation(choices[text].ndim)]
    return text + "".join(f"*T{parton}({'abcg'[axis]})" for parton, axis in charges), choices[text], charges


def array_of(text, nc):
    """The free indices are the numbers of the partons."""
    return evaluate(text, "colorfull" if "[" in text else "ufo").to_array(nc)


def singlets(codes, nc):
    """An orthonormal basis of the invariant arrays."""
    t, shape = generators(3, nc), [generators(code, nc).shape[1] for code in codes]
    states = np.eye(math.prod(shape)).reshape(*shape, -1)
    casimir = 0
    for a in range(len(t)):
        total = sum(
            np.moveaxis(np.tensordot(generators(code, nc)[a], states, ([1], [at])), 0, at)
            for at, code in enumerate(codes)
        ).reshape(math.prod(shape), -1)
        casimir = casimir + total @ total
    values, vectors = np.linalg.eigh(casimir)
    return [vector.reshape(shape) for vector in vectors.T[values < 1e-9]]
