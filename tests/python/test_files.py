"""The command's .npy, JSON and CSV files, as NumPy and Python see them. PREFIX names the install."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

BASIS = ("--quarks", "1", "--gluons", "3")


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def written(self, name, *arguments):
        subprocess.run([f"{os.environ['PREFIX']}/bin/colorfull", *arguments, "-o", name], cwd=self.folder, check=True)
        return self.folder / name

    def test_a_matrix_is_the_same_in_every_format(self):
        matrix = np.load(self.written("m.npy", "matrix", *BASIS))
        self.assertEqual(matrix.shape, (11, 11))
        self.assertAlmostEqual(matrix[0, 0], 64 / 9)
        np.testing.assert_array_equal(json.loads(self.written("m.json", "matrix", *BASIS).read_text()), matrix)
        np.testing.assert_array_equal(np.loadtxt(self.written("m.csv", "matrix", *BASIS), delimiter=","), matrix)
        np.testing.assert_array_equal(np.load(self.written("m.npy", "matrix", *BASIS, "--rows", "3:5")), matrix[3:5])

    def test_scalars_and_bases(self):
        scalar = json.loads(self.written("s.json", "eval", "[d(1,2,3)d(1,2,3)]").read_text())
        self.assertEqual((scalar["re"], scalar["im"], scalar["value"]), (40 / 3, 0, "40/3"))
        self.assertEqual(scalar["polynomial"], "2 TR (Nc^2 - 1) (Nc^2 - 4)/Nc")
        self.assertEqual(np.load(self.written("s.npy", "product", "[{1,2}]", "I [{1,2}]")), 3j)
        terms = json.loads(self.written("t.json", "eval", "[{1,3,3,2}]").read_text())["terms"]
        self.assertEqual([(term["structure"], term["value"]) for term in terms], [("[{1,2}]", "4/3")])
        self.assertEqual(len(json.loads(self.written("b.json", "basis", *BASIS).read_text())), 11)

    def test_sums_of_arrays_as_numpy_saves_them(self):
        events = np.random.default_rng(1).integers(-9, 9, size=(20, 11, 2)) @ np.array([1, 1j])
        matrix = np.load(self.written("m.npy", "matrix", *BASIS))
        expected = np.einsum("ea,ab,eb->e", events.conj(), matrix, events).real
        pairs = events.view(float)
        for array in (events, np.asfortranarray(events), events.astype(">c8"), pairs, pairs.reshape(20, 11, 2)):
            np.save(self.folder / "events.npy", array)
            np.testing.assert_allclose(np.load(self.written("s.npy", "sum", "events.npy", *BASIS)), expected, 1e-12)
        helicities = events.reshape(5, 4, 11)
        for array in (helicities, np.asfortranarray(helicities), np.asfortranarray(pairs.reshape(5, 2, 2, 11, 2))):
            with open(self.folder / "events.npy", "wb") as file:
                np.save(file, array)
                np.save(file, events[0])
            sums = np.load(self.written("s.npy", "sum", "events.npy", *BASIS))
            np.testing.assert_allclose(sums, [*expected, expected[0]], 1e-12)
        np.savetxt(self.folder / "events.txt", events, header="events")
        result = json.loads(self.written("s.json", "sum", "events.txt", *BASIS, "--correlators").read_text())
        np.testing.assert_allclose(result["sums"], expected, 1e-12)
        charges = np.load(self.written("c.npy", "correlator", "1", "4", *BASIS))
        correlators = np.einsum("ea,ab,eb->e", events.conj(), charges, events).real
        np.testing.assert_allclose(np.array(result["correlators"])[:, 0, 3], correlators, 1e-11)
