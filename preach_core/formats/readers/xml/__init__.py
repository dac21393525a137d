"""The XML formats. `document` parses the text, and its root element chooses `graphml` or `gexf`."""
