"""One short script per page. `explorer/ui/routes.py` lists them."""
