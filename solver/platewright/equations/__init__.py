"""The equations of one mesh at one degree: numbering, loads, supports, factors, contact and eigenproblems."""
