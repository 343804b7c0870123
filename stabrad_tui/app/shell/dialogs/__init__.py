"""What opens over the panes: prompts, pages to read, the help and the palette."""
