"""Each option, declared once for the command line, the form and the repeatable command."""
