"""Gestures on the canvas. Each shows its effect as it goes, and ends in at most one edit."""
