"""Answers about a feasible region."""
