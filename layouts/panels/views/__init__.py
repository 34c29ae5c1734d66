"""The views in the middle of the page. `tabs.py` lists them."""
