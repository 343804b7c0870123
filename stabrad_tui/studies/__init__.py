"""Surveys and experiments as users meet them: stored rows, reports and live screens.

Only ``screens`` imports Textual.
"""
