"""A scene's last step as a still picture: `arrange` makes its layers, and `svg` or `plotly` draws them."""
