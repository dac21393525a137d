"""The course at /learn: its chapters in Markdown, and the pictures and figures that they call for."""
