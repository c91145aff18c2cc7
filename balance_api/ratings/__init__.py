"""Therapists' ratings, the labels that follow from them, and how well raters agree."""
