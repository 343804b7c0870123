"""The study of links, and its reports."""

from stabrad_tui.studies.links.study import LinksStudy

__all__ = ["LinksStudy"]
