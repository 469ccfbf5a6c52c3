"""The table client's own check must reject what is wrong. Run: python -m unittest"""

import unittest

from efxpo.v1 import allocation_pb2 as pb
from table import check, exact_values


def run_check(supply, *segments):
    values = exact_values(pb.Agents(first_values=[0.1, 0.1], second_values=[0.3, 0.3]))
    segments = [pb.Segment(bundle=pb.Bundle(first=x, second=y), rows=rows) for rows, x, y in segments]
    return check(values, supply, pb.Allocation(segments=segments))


class CheckTests(unittest.TestCase):
    def test_a_tie_that_floats_would_break_is_efx(self):
        self.assertEqual(run_check((4, 1), ([1], 4, 0), ([0], 0, 1)), [(0, 1), (4, 0)])

    def test_envy_is_rejected(self):
        self.assertRaisesRegex(ValueError, "row 0 envies", run_check, (5, 1), ([1], 5, 0), ([0], 0, 1))

    def test_a_lost_good_is_rejected(self):
        self.assertRaisesRegex(ValueError, "add up", run_check, (3, 2), ([0, 1], 1, 1))

    def test_a_repeated_row_is_rejected(self):
        self.assertRaisesRegex(ValueError, "exactly one", run_check, (2, 2), ([0, 0], 1, 1))
