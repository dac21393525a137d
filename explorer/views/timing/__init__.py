"""The results of experiments as Plotly figures, and the words that explain them."""
