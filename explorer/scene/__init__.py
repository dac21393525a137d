"""What any picture is made of. `styles` holds every colour, and `model` the marks and frames."""
