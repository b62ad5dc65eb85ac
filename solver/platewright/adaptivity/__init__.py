"""Reaching the accuracy: singularities, the mesh that they need, the error estimate, and what to refine."""
