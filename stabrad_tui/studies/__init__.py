"""The studies as users meet them: stored rows, progress and reports."""
